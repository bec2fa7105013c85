package result

import (
	"fmt"
	"io"
	"maps"
	"slices"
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
	fmt.Fprintf(w, "%s: seed %d, %s emulated in %s on the %s engine\n", text.Plain(r.Scenario), r.Seed, spw.RoughNanoseconds(r.Emulated), wall(r.Wall), r.Engine)
	if r.description != "" {
		fmt.Fprintln(w, text.Plain(strings.Join(strings.Fields(r.description), " ")))
	}
	r.printInterrupts(w)
	r.printTraffic(w)
	r.printRequirements(w)
	r.printFaults(w)
	printReactions(w, r.Reactions)
	r.printLinks(w)
	if len(r.Warnings) > 0 {
		fmt.Fprintln(w)
	}
	for _, warning := range r.Warnings {
		fmt.Fprintln(w, "warning:", text.Plain(warning))
	}
	r.printViolations(w)
	fmt.Fprintf(w, "\n%s  %s, digest %s\n", strings.ToUpper(string(r.Verdict)), r.Gist(), r.Digest)
}

// Gist is the reason for the verdict.
func (r *Result) Gist() string {
	var broken []string
	unexpected := r.Unexpected()
	for _, v := range unexpected {
		if !slices.Contains(broken, string(v.Rule)) {
			broken = append(broken, string(v.Rule))
		}
	}
	switch {
	case len(broken) > 0:
		return fmt.Sprintf("%s (%s)", text.Count(len(unexpected), "violation"), strings.Join(broken, ", "))
	case len(r.Violations) > 0 && r.doubt == "":
		return "the expected violations occurred"
	case len(r.Violations) > 0:
		return r.doubt
	case r.doubt != "":
		return "no violation, but " + r.doubt
	default:
		return "no violation" + r.losses()
	}
}

// losses keeps a pass from reading as if everything had arrived.
func (r *Result) losses() string {
	var interrupts, packets int64
	for _, in := range r.Interrupts {
		interrupts += in.Lost
	}
	for _, f := range r.Traffic {
		packets += f.Lost + f.Errored + f.Dropped
	}
	var parts []string
	if interrupts > 0 {
		parts = append(parts, text.Count(interrupts, "interrupt"))
	}
	if packets > 0 {
		parts = append(parts, text.Count(packets, "packet"))
	}
	if parts == nil {
		return ""
	}
	return " (" + strings.Join(parts, " and ") + " lost for known reasons)"
}

func wall(ns int64) string {
	if d := time.Duration(ns); d > 24*time.Hour {
		return d.Round(time.Minute).String()
	}
	return spw.RoughNanoseconds(float64(ns))
}

func itoa(n int64) string { return strconv.FormatInt(n, 10) }

func (l Latency) cells() []string {
	if l.Max == 0 {
		return []string{"-", "-", "-"}
	}
	return []string{spw.RoughNanoseconds(l.Min), spw.RoughNanoseconds(l.Mean), spw.RoughNanoseconds(l.Max)}
}

func (r *Result) printInterrupts(w io.Writer) {
	if len(r.Interrupts) == 0 {
		return
	}
	t := text.Table{Align: "rrrrrrrrrr"}
	t.Add("interrupt", "raised", "refused", "delivered", "acked", "timed out", "lost", "latency min", "mean", "max", "source -> handler")
	var notes []string
	for _, in := range r.Interrupts {
		t.Add(slices.Concat([]string{
			itoa(int64(in.ID)), itoa(in.Raised), itoa(in.Refused), itoa(in.Delivered),
			itoa(in.Acknowledged), itoa(in.TimedOut), itoa(in.Lost),
		}, in.Latency.cells(), []string{in.Way})...)
		if in.Merged > 0 && len(notes) < mostRows {
			notes = append(notes, fmt.Sprintf("raises of %d that overlapped another and merged with it: %d", in.ID, in.Merged))
		}
		if in.Refused > 0 && len(notes) < mostRows {
			notes = append(notes, fmt.Sprintf("raises of %d refused: %s", in.ID, in.Refusals()))
		}
	}
	fmt.Fprintln(w)
	t.Print(w)
	for _, line := range notes {
		fmt.Fprintln(w, line)
	}
	fmt.Fprintf(w, "timing: handler_delay %s, source_gap %s, router_timeout %s, node_timeout %s",
		spw.RoughNanoseconds(r.Timing.HandlerDelay), spw.RoughNanoseconds(r.Timing.SourceGap), spw.RoughNanoseconds(r.Timing.RouterTimeout), spw.RoughNanoseconds(r.Timing.NodeTimeout))
	if r.Timing.ISRChange > 0 {
		fmt.Fprintf(w, ", isr_change %s", spw.RoughNanoseconds(r.Timing.ISRChange))
	}
	fmt.Fprintln(w)
}

func (r *Result) printFaults(w io.Writer) {
	if len(r.Faults) == 0 {
		return
	}
	t := text.Table{Align: "llr"}
	t.Add("fault", "on", "fired", "when")
	for _, f := range r.Faults[:min(len(r.Faults), mostRows)] {
		t.Add(f.Kind, f.Where, itoa(f.Fired), f.When)
	}
	fmt.Fprintln(w)
	t.Print(w)
	if more := len(r.Faults) - mostRows; more > 0 {
		fmt.Fprintf(w, "and %d more\n", more)
	}
}

// printViolations tells the first story of each rule, and for each kind of bound
// that of the flow that missed it most often. It counts the others.
func (r *Result) printViolations(w io.Writer) {
	type kind struct {
		model.Rule
		model.Bound
	}
	told := map[kind]int{}
	for i, v := range r.Violations {
		k := kind{v.Rule, v.Bound}
		if _, seen := told[k]; !seen || v.Bound != "" && v.Count > r.Violations[told[k]].Count {
			told[k] = i
		}
	}
	for _, i := range slices.Sorted(maps.Values(told)) {
		v := &r.Violations[i]
		label := "FAIL"
		if v.Tolerated {
			label = "SEEN"
		}
		fmt.Fprintf(w, "\n%s %s  %s\n", label, v.Rule, v.Explanation)
		if inAll := r.InAll(v); inAll != "" {
			fmt.Fprintf(w, "   %s\n", inAll)
		}
	}
}

// InAll says how often a violation's rule or bound was broken anywhere, if more than once.
func (r *Result) InAll(v *Violation) string {
	var count int64
	for i := range r.Violations {
		if other := &r.Violations[i]; other.Rule == v.Rule && other.Bound == v.Bound {
			count += other.Count
		}
	}
	switch {
	case count <= 1:
		return ""
	case v.Bound != "":
		return fmt.Sprintf("%s was missed %d times in all", v.Bound, count)
	default:
		return fmt.Sprintf("this rule was broken %d times in all", count)
	}
}
