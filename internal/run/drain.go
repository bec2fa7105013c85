package run

import (
	"context"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// drain runs on while the packets that are under way still move. The limit
// matters only where something moves for ever, such as babble in a routing loop.
func drain(ctx context.Context, clock *actors.Clock, ev result.Evidence) error {
	resumed := lastResumption(ev.Scenario)
	limit := min(lastInstant, max(clock.Now(), resumed).Plus(ev.Checker.PacketTime()).Plus(spw.Second))
	for ev.Checker.PacketsOpen() {
		until := min(limit, max(resumed, clock.Engine.Network().PacketsMayMoveUntil()))
		if until <= clock.Now() {
			break
		}
		if err := clock.RunTo(ctx, until); err != nil {
			return err
		}
	}
	return nil
}

// lastResumption is just after the end of the last stall that is worth waiting
// for. One that outlasts the run by more than ten seconds counts as lasting.
func lastResumption(sc *model.Scenario) (last spw.Time) {
	for _, f := range sc.Faults {
		over := f.At.Plus(f.For)
		if f.When != nil {
			over = sc.Duration.Plus(f.For)
		}
		if f.Kind.Traits().StopsReading && f.For > 0 && f.At < sc.Duration && over <= sc.Duration+10*spw.Second {
			last = max(last, over+spw.Millisecond)
		}
	}
	return last
}
