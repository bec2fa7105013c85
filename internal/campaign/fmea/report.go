package fmea

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/output/report"
	"github.com/spwemu/spwemu/internal/spw"
)

// Report writes the summary as a page.
func (s *Summary) Report(w io.Writer, source report.Source) error {
	a, gist := s.analysis, s.gist()
	data := report.FMEAData{
		Campaign: report.Campaign{
			Name: s.Scenario, Description: a.sc.Description, Verdict: s.Verdict, Gist: strings.ToUpper(gist[:1]) + gist[1:] + s.Shard.Aside() + ".",
			Digest: s.Digest, Wall: time.Duration(s.Wall), Warnings: s.Warnings,
		},
		At: a.at, Modes: names(a.Modes), Cases: len(s.Cases), Services: s.Services,
	}
	room := report.MostCases
	for _, class := range classes {
		cases := s.of(class)
		group := report.FailureGroup{Class: string(class), Heading: headings[class], Count: len(cases)}
		for i := range cases {
			c := &cases[i]
			if len(c.Failed) == 1 {
				data.Places = append(data.Places, a.place(c))
			}
			if room > 0 && class != Repeat && (class != NoEffect || len(c.Failed) == 1) {
				room--
				group.Rows = append(group.Rows, report.Failure{Title: c.title, Failed: c.Failed, Verdict: c.Verdict, Effects: c.Effects, Replay: c.Replay, Cells: a.marks(c.kept)})
			}
		}
		if len(cases) > 0 {
			data.Groups = append(data.Groups, group)
		}
	}
	return report.FMEA(w, a.sc, &data, source)
}

func (a *analysis) place(c *Case) report.FailurePlace {
	f := a.failures[c.number]
	p := report.FailurePlace{Class: string(c.Class), Link: f.mode.OnWire(), Number: int(f.device), Note: c.title + ": no effect"}
	if p.Link {
		p.Number = int(f.link)
	}
	if len(c.Effects) > 0 {
		p.Note = c.title + ": " + c.Effects[0]
	}
	return p
}

// marks is a case's row of the matrix: a few words for each service.
func (a *analysis) marks(e *effects) []report.MatrixCell {
	cells := make([]report.MatrixCell, len(a.services.list))
	for _, l := range e.Losses {
		cell := &cells[l.Service]
		switch cell.Tone = "doubt"; {
		case l.CutOff:
			*cell = report.MatrixCell{Words: "cut off", Tone: "bad"}
		case l.Missing > 0 && l.Recovery > 0:
			cell.Words = fmt.Sprintf("%d lost, back after %s", l.Missing, l.Recovery.Rough())
		case l.Missing > 0:
			cell.Words = fmt.Sprint(l.Missing, " lost")
		case l.Recovery > 0:
			cell.Words = "back after " + l.Recovery.Rough()
		default:
			*cell = report.MatrixCell{Words: "slower", Tone: "packet"}
		}
	}
	for _, m := range e.Misses {
		q := &a.baseline.Requirements[m.Requirement]
		if q.Flow != nil {
			breaks(&cells[*q.Flow], q.Bound)
			continue
		}
		for i, s := range a.services.list {
			if s.flow == spw.NoFlow && s.id == *q.ID && cells[i].Words != "" {
				breaks(&cells[i], q.Bound)
			}
		}
	}
	return cells
}

func breaks(cell *report.MatrixCell, bound model.Bound) {
	if cell.Words != "cut off" {
		*cell = report.MatrixCell{Words: strings.TrimPrefix(cell.Words+", breaks "+string(bound), ", "), Tone: "bad"}
	}
}
