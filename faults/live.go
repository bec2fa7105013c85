package faults

import (
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// This file changes the faults of a network that is running. Each change takes
// effect at a time still to come, and leaves the machines as they would be had
// the scenario said so from the start.

// Booked reports whether a fault of the wire starts or ends at t. One that is
// added for that instant might not take the turn that it takes in a replay.
func (w *Wire) Booked(t spw.Time) bool { return w.agenda.booked(t) }

// Booked is as for a wire.
func (d *Device) Booked(t spw.Time) bool { return d.agenda.booked(t) }

// CutByTrigger reports whether a cut that waited for a symbol has struck.
func (w *Wire) CutByTrigger() bool {
	for _, p := range w.triggered {
		if p.Kind == model.Disconnect && p.struck {
			return true
		}
	}
	return false
}

// Mend ends an endless fault that has struck, now that it has a For. All is the
// wire's faults. It returns when the wire's last cut is over.
func (w *Wire) Mend(p *Planted, all []*Planted) spw.Time {
	w.noises.limit()
	if p.Kind != model.Disconnect {
		return spw.Never
	}
	w.cutUntil = 0
	for _, each := range all {
		if each.Kind == model.Disconnect && each.struck {
			w.cutUntil = max(w.cutUntil, each.endsAt(each.At))
		}
	}
	if p.Wires[0] == w.end {
		w.agenda.add(p.endsAt(p.At), func(now spw.Time) { w.record(now, spw.FaultEnded, p) })
	}
	return w.cutUntil
}

// Mend is as for a wire.
func (d *Device) Mend(p *Planted) {
	d.EndEarly()
	if p.Kind != model.Babble {
		d.endAt(p.endsAt(p.At), p)
	}
}

// EndEarly follows the End of the wire's faults, which has been brought forward.
func (w *Wire) EndEarly() { w.noises.limit() }

// EndEarly is as for a wire.
func (d *Device) EndEarly() {
	for _, b := range d.babblers.all {
		b.until = min(b.until, b.fault.lastsUntil())
	}
}

// lastsUntil bounds noise or babble by what is known without its trigger.
func (p *Planted) lastsUntil() spw.Time {
	if p.When != nil {
		return p.End
	}
	return min(p.End, p.endsAt(p.At))
}
