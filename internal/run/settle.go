package run

import (
	"context"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/judge/check"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
)

// settle runs on after the duration, when nothing new starts, until all that
// began has had time to end.
func settle(ctx context.Context, clock *actors.Clock, ev result.Evidence) error {
	return clock.RunTo(ctx, min(lastInstant, healed(ev.Scenario).Plus(RecoveryTime(ev.Scenario, ev.Plan))))
}

// lastInstant leaves room to add any of the model's own spans to a time.
const lastInstant = 100 * spw.Day

// RecoveryTime is how long a sound network may need, once its faults are over,
// to have every link in Run and every ISR clear.
func RecoveryTime(sc *model.Scenario, plan *timing.Plan) spw.Time {
	var links spw.Time
	for _, l := range sc.Links {
		links = max(links, check.Recovery(l))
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
