package inspect

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/output/report"
	"github.com/spwemu/spwemu/internal/pins/capture"
	"github.com/spwemu/spwemu/internal/pins/monitor"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// Format is the version of the JSON. Fields may be added within one version.
const Format = 1

// mostKept is how many violations of each rule a result holds.
const mostKept = 100

// Result is what a capture showed.
type Result struct {
	Format   int             `json:"format"`
	Capture  string          `json:"capture"`
	Verdict  result.Verdict  `json:"verdict"`
	From     spw.Nanoseconds `json:"from_ns"`
	To       spw.Nanoseconds `json:"to_ns"`
	Warnings []string        `json:"warnings"`
	Wires    []Wire          `json:"wires"`
	// Violations is the first mostKept of each rule, and Counts counts them all.
	Violations []Violation            `json:"violations"`
	Counts     map[monitor.Rule]int64 `json:"violation_counts"`

	doubt       string            // what stands in the way of a pass, beside violations
	packets     []report.Sighting // the first, for a page
	morePackets int64
}

// Wire is what one wire carried.
type Wire struct {
	Signals
	Rate    spw.Rate `json:"rate_bps"`
	Starts  int64    `json:"starts"`
	NULLs   int64    `json:"nulls"`
	FCTs    int64    `json:"fcts"`
	Codes   int64    `json:"codes"`
	Packets int64    `json:"packets"`
	Bytes   int64    `json:"bytes"`
	EEPs    int64    `json:"eeps"`
	Cut     int64    `json:"cut"`
	RMAP    RMAP     `json:"rmap"`

	unresetStarts int64
}

// Violation is a rule that was broken.
type Violation struct {
	Rule        monitor.Rule    `json:"rule"`
	Clause      string          `json:"clause"`
	Wire        int             `json:"wire"` // from 1
	At          spw.Nanoseconds `json:"at_ns"`
	Explanation string          `json:"explanation"`
}

func newResult(o Options) *Result {
	r := &Result{Format: Format, Capture: o.Name, Warnings: []string{}, Violations: []Violation{}, Counts: map[monitor.Rule]int64{}}
	for _, signals := range o.Wires {
		r.Wires = append(r.Wires, Wire{Signals: signals})
	}
	return r
}

func (r *Result) add(v monitor.Violation) {
	if r.Counts[v.Rule]++; r.Counts[v.Rule] <= mostKept {
		r.Violations = append(r.Violations, Violation{v.Rule, v.Rule.Clause(), int(v.Wire) + 1, v.At.Nanoseconds(), v.Explanation})
	}
}

func (r *Result) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

// conclude takes the totals, and gives the verdict.
func (r *Result) conclude(m *monitor.Monitor, extent capture.Extent, stopped bool) {
	r.From, r.To = extent.From.Nanoseconds(), extent.To.Nanoseconds()
	slices.SortStableFunc(r.Violations, func(a, b Violation) int { return cmp.Compare(a.At, b.At) })
	if stopped {
		r.doubt = "reading was stopped early"
		r.warn("reading was stopped at %s, before the capture's end", extent.To.Rough())
	}
	if extent.Torn {
		r.warn("the file ends in the middle of a line, which was left out")
	}
	for i := range r.Wires {
		w, t := &r.Wires[i], m.Totals(monitor.Wire(i))
		w.Rate, w.Starts, w.NULLs, w.FCTs, w.Codes = monitor.RoughRate(t.Rate), t.Starts, t.NULLs, t.FCTs, t.Codes
		w.Packets, w.Bytes, w.EEPs, w.Cut = t.Packets, t.Bytes, t.EEPs, t.Cut
		if why := whyUnread(t); why != "" {
			r.doubt = cmp.Or(r.doubt, fmt.Sprintf("wire %d gave too little to judge", i+1))
			r.warn("wire %d %s", i+1, why)
		}
		r.warnOf(i+1, w)
	}
	switch {
	case len(r.Violations) > 0:
		r.Verdict = result.Fail
	case r.doubt != "":
		r.Verdict = result.Inconclusive
	default:
		r.Verdict = result.Pass
	}
}

// whyUnread says what keeps a wire from being judged, if anything does.
func whyUnread(t monitor.Totals) string {
	switch {
	case t.Bits == 0:
		return "carried no bits: check the names of its signals, and that its transmitter was on"
	case t.SymbolBits <= t.Bits/2:
		return fmt.Sprintf("carried %s, of which %d could be read as symbols: capture for longer, with several samples to a bit", text.Count(t.Bits, "bit"), t.SymbolBits)
	case t.Empty > t.NULLs+t.Bytes: // so NULLs read, when strobe is taken for data
		return "reads as empty packets, as NULLs do if data and strobe are swapped: give --wire DATA,STROBE in that order"
	default:
		return ""
	}
}

// warnOf tells of what is amiss on a wire, and breaks no rule.
func (r *Result) warnOf(number int, w *Wire) {
	if w.Starts > 0 && w.FCTs == 0 {
		r.warn("wire %d started %s and sent no FCT, so none of those starts led to Run", number, text.Count(w.Starts, "time"))
	}
	if w.unresetStarts > 0 {
		r.warn("wire %d started %s with a signal high, where 5.4.4 has both low; a line receiver with no driver shows that too", number, text.Count(w.unresetStarts, "time"))
	}
	if w.RMAP.Failed+w.RMAP.Damaged > 0 {
		r.warn("wire %d carried RMAP that went wrong (failed: %d, damaged: %d): --list shows it", number, w.RMAP.Failed, w.RMAP.Damaged)
	}
}
