package actors

import (
	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// exact is the virtual time that the actors and inline engines share: one order
// of steps, and one log.
type exact struct {
	net      *fabric.Network
	agenda   agenda
	alarms   []alarm
	log      spw.Log
	observer spw.Observer

	stepping fabric.Slot // or none
	again    spw.Time    // what the stepping slot's own alarm has asked for

	// stride is how many steps without an event suggest that only data flows,
	// or 0 if it is never streamed. patience doubles it while that proves wrong.
	stride, patience int
}

const none fabric.Slot = -1

type alarm struct {
	exact *exact
	slot  fabric.Slot
}

func (a *alarm) WakeBy(t spw.Time) {
	if x := a.exact; a.slot == x.stepping {
		x.again = min(x.again, t)
	} else {
		x.agenda.advance(a.slot, t)
	}
}

func (x *exact) init(c Config) fabric.Layout {
	layout := fabric.NewLayout(c.Scenario)
	*x = exact{
		alarms: make([]alarm, layout.Slots()),
		log:    spw.Log{Events: make([]spw.Event, 0, 2*batch), Trace: c.Trace, Sparse: c.Sparse}, observer: c.Observer, stepping: none,
	}
	x.agenda.init(layout.Slots(), shortestBit(c.Scenario))
	return layout
}

func (x *exact) Alarm(s fabric.Slot) spw.Alarm {
	x.alarms[s] = alarm{x, s}
	return &x.alarms[s]
}

func (x *exact) Log(spw.DeviceID) *spw.Log { return &x.log }

func shortestBit(sc *model.Scenario) spw.Time {
	rate := spw.StartRate
	for _, l := range sc.Links {
		rate = max(rate, l.Rates[0], l.Rates[1])
	}
	return rate.BitTime()
}

// begin names the next step of the present instant, if one is at hand. If none
// is, the agenda must move on.
func (x *exact) begin() (ok bool) {
	x.stepping, ok = x.agenda.due.take()
	x.again = spw.Never
	return ok
}

// end books the slot that has stepped for its next time.
func (x *exact) end(wake spw.Time) {
	x.agenda.set(x.stepping, min(wake, x.again))
}

// flush closes a batch, and returns the time of the next step.
func (x *exact) flush() spw.Time {
	x.stepping = none
	x.observer.Observe(x.log.Events)
	x.log.Events = x.log.Events[:0]
	return x.agenda.next()
}

func (x *exact) Network() *fabric.Network { return x.net }

func (x *exact) Finish(now spw.Time) {
	x.net.Finish(now)
	x.flush()
}
