package sweep

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/output/junit"
	"github.com/spwemu/spwemu/internal/output/sheet"
	"github.com/spwemu/spwemu/internal/text"
)

// What the terminal lists at most. JSON and CSV have all.
const (
	mostPoints = 200
	mostTurns  = 20
)

// Print writes the table, and then where the verdict turns.
func (s *Summary) Print(w io.Writer) {
	fmt.Fprintf(w, "%s: %s%s in %s\n\n", text.Plain(s.Scenario), text.Count(len(s.Points), "point"), s.Shard.Aside(), time.Duration(s.Wall).Round(time.Millisecond))
	if len(s.Points) > 0 {
		s.printTable(w)
	}
	if len(s.Turns) > 0 {
		fmt.Fprintln(w, "* the verdict turns")
	}
	for _, turn := range s.Turns[:min(len(s.Turns), mostTurns)] {
		fmt.Fprintln(w, "  ", text.Plain(turn.words))
	}
	if more := len(s.Turns) - mostTurns; more > 0 {
		fmt.Fprintf(w, "   and in %d more places, which --json lists\n", more)
	}
	if i := slices.IndexFunc(s.Points, func(p Point) bool { return p.Verdict == result.Fail }); i >= 0 {
		fmt.Fprintln(w, "to see the first that fails:", text.Plain(s.Points[i].Replay))
	}
	for _, warning := range s.Warnings {
		fmt.Fprintln(w, "warning:", warning)
	}
	fmt.Fprintf(w, "%s, digest %s\n", s.gist(), s.Digest)
}

func (s *Summary) gist() string {
	count := map[result.Verdict]int{}
	for _, p := range s.Points {
		count[p.Verdict]++
	}
	gist := fmt.Sprintf("%d of %s passed, %d failed", count[result.Pass], text.Count(len(s.Points), "point"), count[result.Fail])
	if n := count[result.Inconclusive]; n > 0 {
		gist += fmt.Sprintf(", %d inconclusive", n)
	}
	return gist
}

// labels is the headings of the columns that tell points apart.
func (s *Summary) labels() (labels []string) {
	for _, a := range s.Vary {
		labels = append(labels, a.Path)
	}
	if s.Seeds > 1 {
		labels = append(labels, "seed")
	}
	return labels
}

// label is a point's cells in those columns.
func (s *Summary) label(p *Point) (values []string) {
	for _, o := range s.settings(p) {
		values = append(values, o.Value)
	}
	if s.Seeds > 1 {
		values = append(values, fmt.Sprint(p.Seed))
	}
	return values
}

func (r reading) words() string { return r.unit.Format(r.value) }

func (s *Summary) printTable(w io.Writer) {
	totals, labels := s.columns((*Figures).totals), s.labels()
	t := text.Table{Align: strings.Repeat("l", len(labels)+1) + strings.Repeat("r", len(totals.measures))}
	groups, names := make([]string, len(labels)+1), slices.Concat(labels, []string{"verdict"})
	for i, m := range totals.measures {
		if i > 0 && totals.measures[i-1].of == m.of {
			m.of = ""
		}
		groups, names = append(groups, m.of), append(names, m.name)
	}
	t.Add(groups...)
	t.Add(append(names, "broken")...)
	for i := range min(len(s.Points), mostPoints) {
		p := &s.Points[i]
		verdict := string(p.Verdict)
		if p.Turns {
			verdict += " *"
		}
		t.Add(slices.Concat(s.label(p), []string{verdict}, cells(totals, p, reading.words), []string{p.broken()})...)
	}
	t.Print(w)
	if more := len(s.Points) - mostPoints; more > 0 {
		fmt.Fprintf(w, "and %d more, which --csv and --json list\n", more)
	}
	fmt.Fprintln(w)
}

// CSV has a row for each point, with the figures of each flow and interrupt.
func (s *Summary) CSV(w io.Writer) error {
	details := s.columns((*Figures).details)
	heading := slices.Concat(s.labels()[:len(s.Vary)], []string{"seed", "verdict", "turns", "broken", "digest"})
	for _, m := range details.measures {
		heading = append(heading, m.of+" "+m.key())
	}
	out := sheet.New(w, append(heading, "replay")...)
	for i := range s.Points {
		p := &s.Points[i]
		var row []sheet.Cell
		for _, o := range s.settings(p) {
			row = append(row, sheet.Value(o.Value))
		}
		turns := map[bool]string{true: "yes", false: "no"}[p.Turns]
		row = append(row, sheet.Value(fmt.Sprint(p.Seed)), sheet.Text(string(p.Verdict)), sheet.Text(turns), sheet.Text(p.broken()), sheet.Text(p.Digest))
		row = append(row, cells(details, p, func(r reading) sheet.Cell { return sheet.Number(r.value) })...)
		out.Add(append(row, sheet.Text(p.Replay))...)
	}
	return out.Finish()
}

// JUnit has a case for each point, with that point's verdict.
func (s *Summary) JUnit() junit.Suite {
	suite := junit.OfCampaign(s.Scenario, time.Duration(s.Wall), s, s.Verdict, s.Digest)
	for i := range s.Points {
		p := &s.Points[i]
		name := strings.TrimPrefix(fmt.Sprintf("%s, seed %d", describe(s.settings(p)), p.Seed), ", ")
		suite.Add(name, p.Verdict, cmp.Or(p.broken(), "the run does not show what its scenario asks"), p.Replay)
	}
	if !s.Complete {
		suite.Add("complete", result.Inconclusive, s.Warnings[0], "")
	}
	return suite
}
