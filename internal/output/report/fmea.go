package report

import (
	"io"
	"slices"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/output/netview"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// FMEAData is what the page of a failure analysis shows.
type FMEAData struct {
	Campaign
	At       spw.Time
	Modes    string
	Cases    int
	Services []string
	Groups   []FailureGroup // those that matter most first
	Places   []FailurePlace // likewise
}

// FailureGroup is the cases of one class. It lists some or all of them.
type FailureGroup struct {
	Class, Heading string
	Count          int
	Rows           []Failure
}

// More is how many it does not list.
func (g FailureGroup) More() int { return g.Count - len(g.Rows) }

// Failure is one case.
type Failure struct {
	Title, Replay string
	Failed        []string // the names of links and devices
	Spot          int      // its number on the page, which FMEA sets
	Verdict       result.Verdict
	Effects       []string
	Cells         []MatrixCell // by service
}

// FirstEffects is those that a page has room for.
func (f Failure) FirstEffects() any { return firstOf(f.Effects, mostRows/2) }

// MatrixCell is what a case did to a flow or an interrupt, or nothing.
type MatrixCell struct{ Words, Tone string }

// FailurePlace is where a single failure struck.
type FailurePlace struct {
	Class, Note string
	Link        bool
	Number      int // of the link or the device
}

type fmeaBody struct {
	*FMEAData
	Columns capped[string]
	Matrix  []Failure // the cases that have a mark, with the cells of Columns
}

// FMEA writes the report of a failure analysis.
func FMEA(w io.Writer, sc *model.Scenario, f *FMEAData, source Source) error {
	const mostColumns = 64
	body := fmeaBody{FMEAData: f, Columns: firstOf(f.Services, mostColumns)}
	numbers, spots := newNumbers(sc), []spot{}
	for _, group := range f.Groups {
		for i, row := range group.Rows {
			group.Rows[i].Spot, spots = len(spots), append(spots, numbers.place(row.Failed, row.Failed))
			if row.Cells = row.Cells[:len(body.Columns.Rows)]; slices.ContainsFunc(row.Cells, func(c MatrixCell) bool { return c.Words != "" }) {
				body.Matrix = append(body.Matrix, row)
			}
		}
	}
	p := f.page("fmea", body, source, fact{"Network", outline(sc)}, fact{"Cases", grouped(int64(f.Cases))}, fact{"Modes", f.Modes}, fact{"Failing at", f.At.String()})
	p.scripts, p.data = []string{"map.js"}, map[string]any{"network": netview.Draw(&sc.Network), "state": markFailures(f.Places), "spots": spots}
	return p.write(w)
}

// markFailures marks each link and device by the worst of its failures.
func markFailures(places []FailurePlace) map[string]map[int]marking {
	marks := map[string]string{"single_point": "error", "own_end": "warning", "unrequired": "warning", "tolerated": "note"}
	devices, links := map[int]marking{}, map[int]marking{}
	for _, p := range places {
		among := devices
		if p.Link {
			among = links
		}
		if worse, marked := among[p.Number]; marked {
			among[p.Number] = marking{worse.Mark, worse.Note + "\n" + text.Plain(p.Note)}
		} else {
			among[p.Number] = marking{marks[p.Class], text.Plain(p.Note)}
		}
	}
	return map[string]map[int]marking{"devices": devices, "links": links}
}
