package device

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// timers is the interrupt timers that the scenario gives the device. The core's own cannot be seen.
type timers struct {
	times    *config.TimeTable
	due      [spw.StandardIDs]spw.Time // 0 for one that is stopped
	earliest spw.Time
}

func newTimers(r *role) timers {
	return timers{times: r.plan.Table(r.id, r.sc.Devices[r.id].Options.Timing), earliest: spw.Never}
}

func (t *timers) start(now spw.Time, id spw.ID) {
	t.due[id] = spw.Never
	if timeout := t.times[id].Timeout; timeout > 0 {
		t.due[id] = now.Plus(timeout)
	}
	t.earliest = min(t.earliest, t.due[id])
}

func (t *timers) stop(id spw.ID) { t.due[id] = 0 }

func (t *timers) running(id spw.ID) bool { return t.due[id] != 0 }

func (t *timers) expire(now spw.Time, expired func(spw.ID)) spw.Time {
	if now < t.earliest {
		return t.earliest
	}
	t.earliest = spw.Never
	for id, due := range t.due {
		if due > now {
			t.earliest = min(t.earliest, due)
		} else if due != 0 {
			t.due[id] = 0
			expired(spw.ID(id))
		}
	}
	return t.earliest
}
