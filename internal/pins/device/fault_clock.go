package device

import (
	"github.com/spwemu/spwemu/internal/ring"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// faultClock steps the faults of the wire to the core as far ahead as symbols are
// sent, and keeps their events until their times.
type faultClock struct {
	damage    port.Damage // nil if there are none
	log       *spw.Log
	now, wake spw.Time
	events    ring.Queue[spw.Event]
}

func (c *faultClock) announce(s port.Signal) {
	if c.damage != nil {
		c.damage.Announce(s)
		c.wake = min(c.wake, s.At+1)
	}
}

// stepTo does what is due before a time.
func (c *faultClock) stepTo(t spw.Time) {
	for c.damage != nil && c.wake < t {
		logged := len(c.log.Events)
		c.now = max(c.now, c.wake)
		c.wake = max(c.damage.Step(c.now), c.now+1)
		c.keep(logged)
	}
}

func (c *faultClock) touch(b port.WireBit) (flip, lost bool) {
	end := b.Start + b.Span
	if c.stepTo(end); c.damage == nil || end <= c.damage.From() {
		return false, false
	}
	logged := len(c.log.Events)
	flip, lostUntil := c.damage.Touch(b)
	c.keep(logged)
	return flip, lostUntil > b.Start
}

func (c *faultClock) keep(from int) {
	for _, e := range c.log.Events[from:] {
		c.events.Push(e)
	}
	c.log.Events = c.log.Events[:from]
}

// tell records the events that are due, and returns when the clock is next needed.
func (c *faultClock) tell(now spw.Time) spw.Time {
	if c.damage == nil {
		return spw.Never
	}
	for c.events.Len() > 0 && c.events.Front().At < now {
		e := c.events.Pop()
		e.At = now
		c.log.Add(e)
	}
	if c.events.Len() > 0 {
		return min(c.wake, c.events.Front().At) + 1
	}
	return c.wake.Plus(1)
}
