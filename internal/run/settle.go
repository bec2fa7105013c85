package run

import (
	"context"

	"github.com/spwemu/spwemu/internal/engine"
	"github.com/spwemu/spwemu/internal/judge/check"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
)

// settle runs on after the duration, when nothing new starts, until all that
// began has had time to end: first links and ISRs, and then packets. How long
// that is follows from the scenario and the machines alone. It is part of what
// a digest covers, since a link that is down never stops trying to start.
func settle(ctx context.Context, clock *engine.Clock, plan *timing.Plan, packets *ledger) error {
	sc := packets.sc
	err := clock.RunTo(ctx, min(lastInstant, healed(sc).Plus(RecoveryTime(sc, plan))))
	resumed := lastResumption(sc)
	for err == nil && packets.anyOpen() {
		now, stop := clock.Now(), clock.Engine.Network().PacketsStopBy()
		until := min(lastInstant, max(resumed, stop))
		if until <= now || packets.onlyCircling(resumed, stop-now) {
			break
		}
		err = clock.RunTo(ctx, until)
	}
	return err
}

// lastInstant leaves room to add any of the model's own spans to a time.
const lastInstant = 100 * spw.Day

// RecoveryTime is how long a sound network may need, once its faults are over,
// to have every link in Run and every ISR clear.
func RecoveryTime(sc *model.Scenario, plan *timing.Plan) spw.Time {
	var links spw.Time
	for _, l := range sc.Links {
		links = max(links, timing.Recovery(&sc.Network, l))
	}
	// A link that comes back may still bring one stale wave.
	return (links + check.FlipSpan).Plus(plan.Longest).Plus(plan.Longest)
}

// healed is when the last fault that a run waits for is over.
func healed(sc *model.Scenario) spw.Time {
	end := sc.Duration
	for i := range sc.Faults {
		if f := &sc.Faults[i]; f.At < sc.Duration && !Outlasts(sc, f) {
			end = max(end, over(sc, f))
		}
	}
	return end
}

// Outlasts reports whether a fault's end is too far off to wait for: more than
// the duration and a millisecond after the run's. It then counts as lasting.
func Outlasts(sc *model.Scenario, f *model.Fault) bool {
	return over(sc, f) > 2*sc.Duration+spw.Millisecond
}

func over(sc *model.Scenario, f *model.Fault) spw.Time {
	if f.When != nil {
		return sc.Duration.Plus(f.For)
	}
	return f.At.Plus(f.For)
}

// lastResumption is just after the end of the last stall or hang that is worth waiting
// for. One that outlasts the run by more than ten seconds counts as lasting.
func lastResumption(sc *model.Scenario) (last spw.Time) {
	for i := range sc.Faults {
		f := &sc.Faults[i]
		if end := over(sc, f); f.Kind.Traits().StopsReading && f.For > 0 && f.At < sc.Duration && end <= sc.Duration+10*spw.Second {
			last = max(last, end+spw.Millisecond)
		}
	}
	return last
}
