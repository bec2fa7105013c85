package result

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// mostRows is how many links or faults a summary lists. The JSON has them all.
const mostRows = 12

// Print writes the summary: what happened, then what went wrong, then the verdict.
func (r *Result) Print(w io.Writer) {
	fmt.Fprintf(w, "%s: seed %d, %s emulated in %s on %s\n", text.Plain(r.Scenario), r.Seed, rough(r.Emulated), wall(r.Wall), r.Engine)
	r.printInterrupts(w)
	r.printTraffic(w)
	r.printFaults(w)
	r.printLinks(w)
	if len(r.Warnings) > 0 {
		fmt.Fprintln(w)
	}
	for _, warning := range r.Warnings {
		fmt.Fprintln(w, "warning:", text.Plain(warning))
	}
	r.printViolations(w)
	fmt.Fprintf(w, "\n%s  %s, digest %s\n", strings.ToUpper(string(r.Verdict)), r.gist(), r.Digest)
}

func (r *Result) gist() string {
	switch {
	case len(r.Violations) == 0:
		return "no violation"
	case r.Violations[0].Tolerated && r.Verdict == Pass:
		return "the expected violations occurred"
	default:
		return text.Count(len(r.Violations), "violation")
	}
}

func rough(t spw.Nanoseconds) string { return spw.Time(t*float64(spw.Nanosecond) + 0.5).Rough() }

func wall(ns int64) string {
	if d := time.Duration(ns); d > 24*time.Hour {
		return d.Round(time.Minute).String()
	}
	return rough(float64(ns))
}

func itoa(n int64) string { return strconv.FormatInt(n, 10) }

func (l Latency) cells() []string {
	if l.Max == 0 {
		return []string{"-", "-", "-"}
	}
	return []string{rough(l.Min), rough(l.Mean), rough(l.Max)}
}

func (r *Result) printInterrupts(w io.Writer) {
	if len(r.Interrupts) == 0 {
		return
	}
	t := text.Table{Align: "rrrrrrrrrrr"}
	t.Add("interrupt", "raised", "refused", "delivered", "acked", "timed out", "lost", "latency min", "mean", "max")
	var refused []string
	for _, in := range r.Interrupts {
		t.Add(append([]string{
			itoa(int64(in.ID)), itoa(in.Raised), itoa(in.Refused), itoa(in.Delivered),
			itoa(in.Acknowledged), itoa(in.TimedOut), itoa(in.Lost),
		}, in.Latency.cells()...)...)
		if in.Refused > 0 && len(refused) < mostRows {
			refused = append(refused, fmt.Sprintf("raises of %d refused: %s", in.ID, refusals(in.Tally)))
		}
	}
	fmt.Fprintln(w)
	t.Print(w)
	for _, line := range refused {
		fmt.Fprintln(w, line)
	}
	fmt.Fprintf(w, "handler_delay %s, source_gap %s, router_timeout %s, node_timeout %s",
		rough(r.Timing.HandlerDelay), rough(r.Timing.SourceGap), rough(r.Timing.RouterTimeout), rough(r.Timing.NodeTimeout))
	if r.Timing.ISRChange > 0 {
		fmt.Fprintf(w, ", isr_change %s", rough(r.Timing.ISRChange))
	}
	fmt.Fprintln(w)
}

func (r *Result) printFaults(w io.Writer) {
	if len(r.Faults) == 0 {
		return
	}
	t := text.Table{Align: "llr"}
	t.Add("fault", "on", "fired")
	for _, f := range r.Faults[:min(len(r.Faults), mostRows)] {
		t.Add(f.Kind, f.Where, itoa(f.Fired))
	}
	fmt.Fprintln(w)
	t.Print(w)
	if more := len(r.Faults) - mostRows; more > 0 {
		fmt.Fprintf(w, "and %d more\n", more)
	}
}

// printLinks lists the links that had trouble, and counts the rest.
func (r *Result) printLinks(w io.Writer) {
	t := text.Table{Align: "llr"}
	t.Add("link", "state", "restarts", "errors")
	troubled := 0
	for _, l := range r.Links {
		errors := l.errorList()
		if l.State == spw.Run.String() && l.Restarts == 0 && errors == "" {
			continue
		}
		if troubled++; troubled <= mostRows {
			t.Add(l.Link, l.State, itoa(l.Restarts), errors)
		}
	}
	fmt.Fprintln(w)
	if troubled > 0 {
		t.Print(w)
	}
	if troubled > mostRows {
		fmt.Fprintf(w, "and %d more\n", troubled-mostRows)
	}
	if quiet := len(r.Links) - troubled; quiet > 0 {
		fmt.Fprintf(w, "%s stayed in Run with no error\n", text.Count(quiet, "link"))
	}
}

func (l *Link) errorList() string {
	var parts []string
	add := func(n int64, name string) {
		if n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", n, name))
		}
	}
	add(l.Errors.Disconnect, "disconnect")
	add(l.Errors.Parity, "parity")
	add(l.Errors.Escape, "escape")
	add(l.Errors.Credit, "credit")
	add(l.Errors.Sequence, "sequence")
	add(l.RefusedCodes, "refused by a mask")
	return strings.Join(parts, ", ")
}

// printViolations tells the first story of each rule, and counts the others.
func (r *Result) printViolations(w io.Writer) {
	counts := map[model.Rule]int64{}
	for _, v := range r.Violations {
		counts[v.Rule] += v.Count
	}
	for _, v := range r.Violations {
		count, first := counts[v.Rule]
		if !first {
			continue
		}
		delete(counts, v.Rule)
		label := "FAIL"
		if v.Tolerated {
			label = "SEEN"
		}
		fmt.Fprintf(w, "\n%s %s  %s\n", label, v.Rule, v.Explanation)
		if count > 1 {
			fmt.Fprintf(w, "   this rule was broken %d times in all\n", count)
		}
	}
}
