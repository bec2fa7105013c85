package fmea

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
	mostCases   = 40 // of a class
	mostEffects = 5
)

var headings = map[Class]string{
	SinglePoint: "Single points of failure",
	Pair:        "Pairs that do harm only together",
	OwnEnd:      "Devices that take only their own flows and interrupts with them",
	Unrequired:  "Failures that cut off only what has no requirement",
	Tolerated:   "Tolerated, with effects",
	Repeat:      "Pairs that only repeat a single failure",
	NoEffect:    "No effect",
}

// of is the cases of a class, which lie together.
func (s *Summary) of(class Class) []Case {
	first := slices.IndexFunc(s.Cases, func(c Case) bool { return c.Class == class })
	end := max(first, 0)
	for first >= 0 && end < len(s.Cases) && s.Cases[end].Class == class {
		end++
	}
	return s.Cases[max(first, 0):end]
}

// Print writes the cases, those that matter most first, and then the verdict.
func (s *Summary) Print(w io.Writer) {
	fmt.Fprintf(w, "%s: %s%s, each failing for good at %s of %s, in %s\n", text.Plain(s.Scenario), text.Count(len(s.Cases), "case"), s.Shard.Aside(),
		s.analysis.at, s.analysis.sc.Duration, time.Duration(s.Wall).Round(time.Millisecond))
	if b := s.Baseline; b != nil {
		fmt.Fprintf(w, "with no failure: %s\n", b.Verdict)
	}
	if len(s.SinglePoints) == 0 {
		fmt.Fprintf(w, "\n%s: none%s\n", headings[SinglePoint], s.scope())
	}
	for _, class := range classes {
		if cases := s.of(class); len(cases) > 0 {
			fmt.Fprintf(w, "\n%s: %d\n", headings[class], len(cases))
			printCases(w, cases)
		}
		if class == OwnEnd && s.failedEnds() > 0 {
			fmt.Fprintln(w, "  no link or router can mend these; --parts links,routers leaves them out")
		}
	}
	fmt.Fprintln(w)
	for _, warning := range s.Warnings {
		fmt.Fprintln(w, "warning:", text.Plain(warning))
	}
	fmt.Fprintf(w, "%s  %s, digest %s\n", strings.ToUpper(string(s.Verdict)), s.gist(), s.Digest)
}

func printCases(w io.Writer, cases []Case) {
	class := cases[0].Class
	if class == Repeat || class == NoEffect {
		return
	}
	if class == Unrequired || class == Tolerated {
		printBriefly(w, cases)
		return
	}
	for _, c := range cases[:min(len(cases), mostCases)] {
		fmt.Fprintf(w, "  %s: %s\n", text.Plain(c.title), c.Verdict)
		for _, effect := range c.Effects[:min(len(c.Effects), mostEffects)] {
			fmt.Fprintln(w, "    ", text.Plain(effect))
		}
		if more := len(c.Effects) - mostEffects; more > 0 {
			fmt.Fprintln(w, "     and", text.Count(more, "more effect"))
		}
		fmt.Fprintln(w, "    ", text.Plain(c.Replay))
	}
	printMore(w, len(cases)-mostCases)
}

// printBriefly gives a case one line, for its worst effect.
func printBriefly(w io.Writer, cases []Case) {
	t := text.Table{Indent: "  "}
	for _, c := range cases[:min(len(cases), mostCases)] {
		effect := c.Effects[0]
		if more := len(c.Effects) - 1; more > 0 {
			effect += fmt.Sprintf(" (and %d more)", more)
		}
		t.Add(c.title, effect)
	}
	t.Print(w)
	printMore(w, len(cases)-mostCases)
}

func printMore(w io.Writer, more int) {
	if more > 0 {
		fmt.Fprintf(w, "  and %d more, which --csv and --json list\n", more)
	}
}

func (s *Summary) gist() string {
	parts := []string{"no single point of failure"}
	if n := len(s.SinglePoints); n > 0 {
		parts[0] = text.Count(n, "single point") + " of failure"
	}
	parts[0] += s.scope()
	if s.Order > 1 {
		parts = append(parts, text.Count(len(s.of(Pair)), "harmful pair"))
	}
	if failed := s.failedEnds(); failed > 0 {
		parts = append(parts, "in "+text.Count(failed, "case")+" a source or destination takes its own requirements with it")
	}
	return strings.Join(parts, "; ")
}

// scope says where single points were looked for.
func (s *Summary) scope() string {
	where := " in the network"
	if among := s.analysis.Parts; len(among) < len(Parts) {
		where = " among " + series(strings.Split(names(among), ", "))
	}
	if !s.Complete || s.Shard.Of > 1 {
		where += " so far"
	}
	return where
}

// failedEnds counts the devices whose own flows and interrupts fail a run with them.
func (s *Summary) failedEnds() (failed int) {
	for _, c := range s.of(OwnEnd) {
		if c.Verdict == result.Fail {
			failed++
		}
	}
	return failed
}

// CSV has a row for each case, and a column for each service.
func (s *Summary) CSV(w io.Writer) error {
	out := sheet.New(w, append([]string{"failed", "also_failed", "mode", "class", "verdict", "rules", "effects", "recovery_ns", "digest", "replay"}, s.Services...)...)
	for i := range s.Cases {
		c := &s.Cases[i]
		var second, recovery sheet.Cell
		if len(c.Failed) > 1 {
			second = sheet.Text(c.Failed[1])
		}
		if c.Recovery != nil {
			recovery = sheet.Number(*c.Recovery)
		}
		row := []sheet.Cell{
			sheet.Text(c.Failed[0]), second, sheet.Text(c.Mode), sheet.Text(string(c.Class)), sheet.Text(string(c.Verdict)), sheet.Text(names(c.Rules)),
			sheet.Text(strings.Join(c.Effects, ". ")), recovery, sheet.Text(c.Digest), sheet.Text(c.Replay),
		}
		for _, mark := range s.analysis.marks(c.kept) {
			row = append(row, sheet.Text(mark.Words))
		}
		out.Add(row...)
	}
	return out.Finish()
}

// JUnit has the same cases in the same order whatever the outcome, so that a CI
// server can follow each from build to build.
func (s *Summary) JUnit() junit.Suite {
	suite := junit.OfCampaign(s.Scenario, time.Duration(s.Wall), s, s.Verdict, s.Digest)
	if b := s.Baseline; b != nil {
		suite.Add("no failure", b.Verdict, cmp.Or(names(b.Rules), "the run is inconclusive"), b.Replay)
	}
	for _, c := range slices.SortedFunc(slices.Values(s.Cases), func(a, b Case) int { return cmp.Compare(a.number, b.number) }) {
		lines := append(slices.Clone(c.Effects), c.Replay)
		suite.Add(c.title, s.judge(&c), lines[0], strings.Join(lines, "\n"))
	}
	if !s.Complete {
		suite.Add("complete", result.Inconclusive, s.Warnings[len(s.Warnings)-1], "")
	}
	return suite
}
