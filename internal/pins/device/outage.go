package device

import (
	"cmp"
	"slices"

	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// outages is the times when a fault of the kind fail cuts all the core's links. It is not reset.
type outages struct {
	spans  [][2]spw.Time
	events []spw.Event // that are still to come
}

func newOutages(sc *model.Scenario, id spw.DeviceID) (o outages) {
	for i := range sc.Faults {
		f, until := &sc.Faults[i], spw.Never
		if !fabric.ForeignTakes(f) || f.Device != id || f.At >= sc.Duration {
			continue
		}
		o.events = append(o.events, spw.Event{At: f.At, Kind: spw.FaultFired, Value: int64(i)})
		if f.For > 0 {
			until = f.At.Plus(f.For)
			o.events = append(o.events, spw.Event{At: until, Kind: spw.FaultEnded, Value: int64(i)})
		}
		o.spans = append(o.spans, [2]spw.Time{f.At, until})
	}
	slices.SortStableFunc(o.events, func(a, b spw.Event) int { return cmp.Compare(a.At, b.At) })
	return o
}

func (o *outages) cover(t spw.Time) bool {
	return slices.ContainsFunc(o.spans, func(span [2]spw.Time) bool { return span[0] <= t && t < span[1] })
}

// tell records the events that are due, and returns when the next is.
func (o *outages) tell(now spw.Time, r *role) spw.Time {
	for ; len(o.events) > 0; o.events = o.events[1:] {
		if at := o.events[0].At; at > now {
			return at
		}
		r.record(now, 0, o.events[0])
	}
	return spw.Never
}
