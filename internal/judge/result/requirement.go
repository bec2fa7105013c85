package result

import (
	"fmt"
	"io"
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// Requirement is one bound on one flow or one interrupt, and how it fared.
type Requirement struct {
	On    string      `json:"on"`    // such as "science (camera -> memory)" or "interrupt 3"
	Flow  *int        `json:"flow"`  // its place in traffic; null for an interrupt
	ID    *spw.ID     `json:"id"`    // null for a flow
	Bound model.Bound `json:"bound"` // its key in the scenario
	Unit  Unit        `json:"unit"`
	Limit float64     `json:"limit"`
	// Measured and Margin are null if there was nothing to judge. The margin is
	// what was to spare, and negative for a miss.
	Measured *float64 `json:"measured"`
	Margin   *float64 `json:"margin"`
	Verdict  Verdict  `json:"verdict"`
}

// Unit is what a requirement's figures are in.
type Unit string

// The units.
const (
	Nanoseconds   Unit = "ns"
	BitsPerSecond Unit = "bps"
	Count         Unit = "count"
)

// flowRequirements adds a row for each bound on a flow.
func (r *Result) flowRequirements(ev Evidence, b *model.FlowBounds) {
	row, title := &r.Traffic[b.Flow], ev.Scenario.FlowTitle(&ev.Scenario.Traffic[b.Flow])
	t := row.Tally
	for bound := range b.All() {
		q := Requirement{On: title, Flow: &b.Flow, Bound: bound, Unit: Count}
		var measured float64
		var tested bool
		switch bound {
		case model.MaxLatency:
			q.Unit, q.Limit, measured, tested = Nanoseconds, b.MaxLatency.Nanoseconds(), row.EndToEnd.Max, t.Received > 0
		case model.MaxRoundTrip:
			q.Unit, q.Limit, measured, tested = Nanoseconds, b.MaxRoundTrip.Nanoseconds(), t.LongestRoundTrip.Nanoseconds(), t.Answered > 0
		case model.MinThroughput:
			q.Unit, q.Limit = BitsPerSecond, float64(b.MinThroughput)
			measured, tested = t.Delivered(ev.end())
		case model.MaxUnsent:
			q.Limit, measured, tested = float64(b.MaxUnsent), float64(t.Unsent), t.Due() > 0
		case model.MaxFailed:
			q.Limit, measured, tested = float64(b.MaxFailed), float64(t.Failed), t.Ended > 0
		default:
			q.Limit, measured, tested = float64(b.MaxLost), float64(t.Losses()), t.Sent+t.Dropped > 0
		}
		r.require(ev, q, measured, tested, t.Misses(bound))
	}
}

// interruptRequirements adds a row for each bound of a deadline.
func (r *Result) interruptRequirements(ev Evidence, d *model.Deadline) {
	in := r.interrupt(d.ID)
	add := func(bound model.Bound, unit Unit, limit, measured float64, tested bool) {
		q := Requirement{On: fmt.Sprintf("interrupt %d", d.ID), ID: &d.ID, Bound: bound, Unit: unit, Limit: limit}
		r.require(ev, q, measured, tested, measured > limit)
	}
	if d.MaxLatency != spw.Never {
		add(model.MaxLatency, Nanoseconds, d.MaxLatency.Nanoseconds(), in.Latency.Max, in.Delivered > 0)
	}
	if d.MaxLost >= 0 {
		add(model.MaxLost, Count, float64(d.MaxLost), float64(in.Lost), in.Sent > 0)
	}
	if d.MaxRefused >= 0 {
		add(model.MaxRefused, Count, float64(d.MaxRefused), float64(in.Refused), in.Raised > 0)
	}
}

func (r *Result) interrupt(id spw.ID) *Interrupt {
	return &r.Interrupts[slices.IndexFunc(r.Interrupts, func(in Interrupt) bool { return in.ID == id })]
}

func (r *Result) require(ev Evidence, q Requirement, measured float64, tested, missed bool) {
	switch {
	case missed:
		q.Verdict = Fail
	case tested && !ev.CutShort:
		q.Verdict = Pass
	default:
		q.Verdict = Inconclusive
	}
	if tested || missed {
		margin := q.Limit - measured
		if q.Bound == model.MinThroughput {
			margin = measured - q.Limit
		}
		q.Measured, q.Margin = &measured, &margin
	}
	r.Requirements = append(r.Requirements, q)
}

// Format writes a figure in this unit, for people.
func (u Unit) Format(figure float64) string {
	switch {
	case u == Nanoseconds && figure < 0:
		return "-" + spw.RoughNanoseconds(-figure)
	case u == Nanoseconds:
		return spw.RoughNanoseconds(figure)
	case u == BitsPerSecond:
		return fmt.Sprintf("%.4g Mbit/s", figure/float64(spw.Mbps))
	default:
		return itoa(int64(figure))
	}
}

// printRequirements lists the requirements, those that did not hold first if not all fit.
func (r *Result) printRequirements(w io.Writer) {
	if len(r.Requirements) == 0 {
		return
	}
	const most = 2 * mostRows
	rows := slices.Clone(r.Requirements)
	if len(rows) > most {
		order := map[Verdict]int{Fail: 0, Inconclusive: 1, Pass: 2}
		slices.SortStableFunc(rows, func(a, b Requirement) int { return order[a.Verdict] - order[b.Verdict] })
		rows = rows[:most]
	}
	t := text.Table{Align: "llrrrl"}
	t.Add("requirement on", "bound", "limit", "measured", "margin", "held")
	for _, q := range rows {
		measured, margin := "-", "-"
		if q.Measured != nil {
			measured, margin = q.Unit.Format(*q.Measured), q.Unit.Format(*q.Margin)
		}
		t.Add(q.On, string(q.Bound), q.Unit.Format(q.Limit), measured, margin, map[Verdict]string{Pass: "yes", Fail: "NO", Inconclusive: "not shown"}[q.Verdict])
	}
	fmt.Fprintln(w)
	t.Print(w)
	if more := len(r.Requirements) - len(rows); more > 0 {
		fmt.Fprintf(w, "and %d more\n", more)
	}
}
