package routercore

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// ownInterrupt is a flight router as an interrupt's source. One that is wanted
// is held, never dropped, until its ISR bit allows it.
type ownInterrupt struct {
	newEvent bool // a port has become pending since the last raise
	open     bool // a raise waits for its acknowledge or its timeout
	id       spw.ID
	reported spw.PortSet // the ports that were pending then
	gapEnds  spw.Time
}

// latch notes events of a port, for its status and for the router's own interrupt.
func (r *Router) latch(soon spw.Time, n spw.PortNumber, events config.PortEvents) {
	r.inputs[n].latched |= events
	if f := r.flight; f != nil && f.Own.Events&events != 0 && f.Own.Ports.Has(n) && !f.Pending.Has(n) {
		f.Pending, f.own.newEvent = f.Pending.With(n), f.own.newEvent || f.Own.Enabled
		r.setup.Alarm.WakeBy(soon)
	}
}

// raiseOwn sends the interrupt if it is wanted and may go. It returns when to
// try again, unless a change of the bit will prompt it.
func (r *Router) raiseOwn(now spw.Time) spw.Time {
	f := r.flight
	code := spw.InterruptCode(f.Own.ID)
	if !f.Own.Enabled || f.Pending == 0 || f.Own.Edge && !f.own.newEvent || r.support != config.Full || f.own.open || !r.isr.Fits(code) {
		return spw.Never
	}
	if r.setup.Over != nil && r.setup.Over(now) {
		return spw.Never
	}
	if free := max(f.own.gapEnds, r.isr.GuardedUntil(code.ID())); now < free {
		return free
	}
	in := port.Queued{Code: code, Lane: spw.Interrupt, Origin: spw.NewOrigin(now, r.setup.Device, spw.Genuine)}
	if r.isr.Claim(now, code) { // on the free engine, a port may have been quicker
		f.own = ownInterrupt{open: true, id: code.ID(), reported: f.Pending}
		r.record(now, 0, spw.Event{Kind: spw.InterruptSent, Code: code, Origin: in.Origin})
		r.Relay(now, in, true)
	}
	return spw.Never
}

func (r *Router) ownAcknowledged(now spw.Time, in port.Queued) {
	if r.endOwn(now, in.Code.ID(), r.flight.Own.ClearOnAck) {
		r.record(now, in.From, spw.Event{Kind: spw.AckDelivered, Code: in.Code, Origin: in.Origin})
	}
	r.setup.Alarm.WakeBy(now) // its bit may be what held the next raise
}

// ownTimedOut reports whether the timeout ends a raise of the router's own.
func (r *Router) ownTimedOut(now spw.Time, id spw.ID) bool {
	return r.endOwn(now, id, r.flight.Own.ClearOnTimeout)
}

func (r *Router) endOwn(now spw.Time, id spw.ID, clears bool) bool {
	f := r.flight
	if !f.own.open || f.own.id != id {
		return false
	}
	if f.own.open, f.own.gapEnds = false, now.Plus(f.Own.Gap); clears {
		f.Pending &^= f.own.reported
	}
	return true
}
