package analysis

import (
	"fmt"
	"io"
	"math"
	"strings"
	"text/tabwriter"

	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// mostPrinted is how many findings of one check the text shows.
const mostPrinted = 10

// Print writes the report for people to read.
func (r Report) Print(w io.Writer) {
	var out strings.Builder
	t := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
	if r.Scenario != "" {
		fmt.Fprintf(t, "%s\n\n", text.Plain(r.Scenario))
	}
	fmt.Fprintln(t, "Bounds, whichever links fail")
	fmt.Fprintf(t, "  latency\t%s\tfrom a request to its handlers\n", roundedUp(r.Bound.Latency))
	fmt.Fprintf(t, "  wave\t%s\tuntil its last copy has arrived anywhere\n", roundedUp(r.Bound.Wave))
	r.printTimes(t)
	r.Paper.print(t)
	r.printFlows(t)
	r.printWires(t)
	_ = t.Flush() // a strings.Builder never fails
	fmt.Fprint(w, out.String())
	r.printFindings(w)
}

func (r Report) printTimes(t io.Writer) {
	if len(r.Margins) == 0 {
		return
	}
	fmt.Fprintln(t, "\nTimes\tvalue\tset\tneeds\tmargin")
	for _, m := range r.Margins {
		name, set, margin := m.Time, "given", fmt.Sprintf("%.2fx", m.Value/m.Least)
		if m.ID != nil {
			name += fmt.Sprintf(" of interrupt %d", *m.ID)
		} else if m.Device != "" {
			name += " of " + text.Plain(m.Device)
		}
		if m.Auto {
			set = "auto"
		}
		if !m.Safe {
			margin += " UNSAFE"
		}
		fmt.Fprintf(t, "  %s\t%s\t%s\t%s\t%s\n", name, toTime(m.Value).Rough(), set, roundedUp(m.Least), margin)
	}
}

func (p Paper) print(t io.Writer) {
	atMost := ""
	if !p.PLenExact {
		atMost = "at most "
	}
	fmt.Fprintf(t, "\nThe timing paper's estimates, with PLen %s%d and D %d\n", atMost, p.PLen, p.D)
	fmt.Fprintf(t, "  T_Imean\t%s\tmean delivery\n", toTime(p.TIMean))
	fmt.Fprintf(t, "  T_Imax\t%s\tdelivery by the shortest path\n", toTime(p.TIMax))
	fmt.Fprintf(t, "  T_IPmax\t%s\tpropagation by the longest path\n", toTime(p.TIPMax))
	fmt.Fprintf(t, "  T_H, T_G\t%s\thandler delay and source gap\n", toTime(p.TH))
	fmt.Fprintf(t, "  T_R\t%s\trouter timeout\n", toTime(p.TR))
	fmt.Fprintf(t, "  T_N\t%s\tnode timeout\n", toTime(p.TN))
}

func (r Report) printFindings(w io.Writer) {
	total := map[Severity]int{}
	count := map[Check]int{}
	var long []Check
	fmt.Fprintln(w)
	for _, f := range r.Findings {
		total[f.Severity]++
		if count[f.Check]++; count[f.Check] <= mostPrinted {
			fmt.Fprintf(w, "%-7s %s: %s\n", f.Severity, f.Check, text.Plain(f.Explanation))
		} else if count[f.Check] == mostPrinted+1 {
			long = append(long, f.Check)
		}
	}
	for _, check := range long {
		fmt.Fprintf(w, "        %s: %d more, which --json lists\n", check, count[check]-mostPrinted)
	}
	var sums []string
	for _, s := range []Severity{Error, Warning, Note} {
		sums = append(sums, text.Count(total[s], string(s)))
	}
	fmt.Fprintln(w, strings.Join(sums, ", "))
}

func toTime(ns spw.Nanoseconds) spw.Time {
	if ps := math.Round(ns * float64(spw.Nanosecond)); ps < float64(spw.Never) {
		return spw.Time(ps)
	}
	return spw.Never
}

func roundedUp(ns spw.Nanoseconds) spw.Time { return timing.RoundUp(toTime(ns)) }
