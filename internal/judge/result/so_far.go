package result

import (
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// SoFar is the result of a run that goes on, with the violations that would
// otherwise wait for its end. The reports are those of fabric.Network.Report.
func SoFar(ev Evidence, now spw.Time, reports []spw.Event) *Result {
	ev.Emulated, ev.CutShort = now, true
	ev.Summary.Observe(reports) // it keeps only the wires' totals, which the run's end replaces
	r := Judge(ev)
	r.Violations = r.Violations[:0]
	for _, v := range ev.Checker.SoFar(now, reports) {
		r.Violations = append(r.Violations, newViolation(ev.Scenario, v))
		for i := range r.Requirements {
			if q := &r.Requirements[i]; q.Flow != nil && v.Missed == (model.FlowBound{Flow: *q.Flow, Bound: q.Bound}) {
				q.missSoFar(v.Count, now, reports)
			}
		}
	}
	if len(r.Unexpected()) > 0 {
		r.Verdict = Fail
	}
	return r
}

// missSoFar fails a requirement that packets have missed which no tally holds
// yet: some that are lost, or one that still waits at its source.
func (q *Requirement) missSoFar(times int64, now spw.Time, reports []spw.Event) {
	var measured float64
	if q.Measured != nil {
		measured = *q.Measured
	}
	if q.Bound == model.MaxLost {
		measured = max(measured, q.Limit+float64(times))
	}
	for i := range reports {
		if e := &reports[i]; q.Unit == Nanoseconds && e.Kind == spw.PacketsLeftWaiting && e.Flow() == *q.Flow {
			measured = max(measured, (now - e.Due()).Nanoseconds())
		}
	}
	if measured > q.Limit && q.Unit != BitsPerSecond {
		q.Verdict, q.Measured, q.Margin = Fail, &measured, new(q.Limit-measured)
	}
}
