package engine

import (
	"slices"

	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// Exact is the virtual time that the actors and inline engines share: one order
// of steps, and one log. An engine embeds it, and adds cables and a way to make the steps.
type Exact struct {
	net      *fabric.Network
	agenda   agenda
	retries  retries
	alarms   []alarm
	log      spw.Log
	observer spw.Observer

	stepping fabric.Slot // or NoSlot
	again    spw.Time    // what the stepping slot's own alarm has asked for
	reached  spw.Time    // the last batch left no step that is due by then
}

// NoSlot stands where no slot is meant.
const NoSlot fabric.Slot = -1

type alarm struct {
	exact *Exact
	slot  fabric.Slot
}

func (a *alarm) WakeBy(t spw.Time) {
	if x := a.exact; a.slot == x.stepping {
		x.again = min(x.again, t)
	} else {
		x.agenda.advance(a.slot, t)
	}
}

// Build makes the network. The harness is the engine that embeds x, whose step costs
// so many of the inline engine's.
func (x *Exact) Build(c Config, h fabric.Harness, stepCost int) {
	slots := fabric.NewLayout(c.Scenario).Slots()
	*x = Exact{
		alarms: make([]alarm, slots), observer: c.Observer, stepping: NoSlot,
		log: spw.Log{Events: make([]spw.Event, 0, 2*BatchSteps), Trace: c.Trace, Sparse: c.Sparse},
	}
	x.agenda.init(slots, c.Scenario.RaceWindow())
	x.net = fabric.Build(c.Blueprint, h)
	x.net.AllowShortcuts(x)
	attached := slices.ContainsFunc(c.Scenario.Devices, func(d model.Device) bool { return d.Outside != nil })
	if (len(c.Scenario.Traffic) > 0 || attached) && (!c.Trace || c.Sparse) && c.Slow == (port.Slow{}) {
		x.net.AllowStreams(stepCost)
	}
}

// Alarm is part of a fabric.Harness.
func (x *Exact) Alarm(s fabric.Slot) spw.Alarm {
	x.alarms[s] = alarm{x, s}
	return &x.alarms[s]
}

// Log is part of a fabric.Harness.
func (x *Exact) Log(spw.DeviceID) *spw.Log { return &x.log }

// Begin picks the next step of the present instant, if one is at hand. If none
// is, the engine must MoveOn.
func (x *Exact) Begin() (ok bool) {
	x.stepping, ok = x.agenda.due.take()
	x.again = spw.Never
	return ok
}

// Current is the step that Begin has picked.
func (x *Exact) Current() Step { return Step{x.agenda.now, x.stepping} }

// End books the slot that has stepped for its next time.
func (x *Exact) End(wake spw.Time) {
	x.agenda.set(x.stepping, min(wake, x.again))
}

// MoveOnWithin readies the next step for Begin, and reports whether it is due by until.
// It takes how many steps the batch has left, which dead links' retries may use up.
func (x *Exact) MoveOnWithin(until spw.Time, steps int) (left int, ok bool) {
	if x.retries.Len() > 0 {
		return x.retries.moveOn(&x.agenda, x.net, until, steps)
	}
	return steps, x.agenda.moveOn(until)
}

// Retries is part of a fabric.ExactTime.
func (x *Exact) Retries(receiver fabric.Slot) spw.Alarm { return retryAlarm{&x.retries, receiver} }

// Booked is part of a fabric.ExactTime.
func (x *Exact) Booked(s fabric.Slot) spw.Time {
	if x.agenda.due.has(s) {
		return x.agenda.now
	}
	return x.agenda.booked[s]
}

// Pending is part of a fabric.ExactTime.
func (x *Exact) Pending() spw.Time {
	if x.stepping != NoSlot {
		return x.agenda.now
	}
	return max(x.agenda.now, x.reached+1)
}

// WakeBy has a slot that is not the current one stepped by t.
func (x *Exact) WakeBy(s fabric.Slot, t spw.Time) { x.agenda.advance(s, t) }

// Flush closes a batch, and returns what Advance does.
func (x *Exact) Flush(until spw.Time) (next spw.Time, err error) {
	x.stepping = NoSlot
	x.net.EndStreams(x.next())
	next = x.next()
	x.reached = max(x.reached, min(until, next-1))
	x.showEvents()
	return next, x.net.Err()
}

func (x *Exact) next() spw.Time { return min(x.agenda.next(), x.retries.first()) }

func (x *Exact) showEvents() {
	x.observer.Observe(x.log.Events)
	x.log.Events = x.log.Events[:0]
}

// Network is part of an Engine.
func (x *Exact) Network() *fabric.Network { return x.net }

// Finish is part of an Engine.
func (x *Exact) Finish(now spw.Time) {
	x.net.Finish(now)
	x.showEvents()
}
