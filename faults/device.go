package faults

import (
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// Target is a router or node as its faults see it.
type Target interface {
	// Affect applies the effect of a fault or, if the fault has a span, ends it.
	// Spans may overlap.
	Affect(now spw.Time, p *Planted, on bool)
	// BabblePacket sends a packet that no flow asked for, if the node is free to.
	BabblePacket(now spw.Time, bytes []byte) bool
}

// Device is the faults of one router or node. It knows when each begins and
// ends, and leaves what it does to the Target.
type Device struct {
	id     spw.DeviceID
	target Target
	ports  []*port.Port
	log    *spw.Log
	alarm  spw.Alarm

	triggers triggers
	babblers babblers
	agenda   agenda
}

// OnDevice makes a device without faults.
func OnDevice(id spw.DeviceID, target Target, ports []*port.Port, log *spw.Log, alarm spw.Alarm) *Device {
	return &Device{id: id, target: target, ports: ports, log: log, alarm: alarm}
}

// Plant adds a fault. The device must be stepped by the fault's At.
func (d *Device) Plant(p *Planted) {
	if p.When != nil {
		var ports spw.PortSet
		for _, end := range p.Wires {
			if end.Device == d.id {
				ports = ports.With(end.Port)
			}
		}
		if ports != 0 || len(p.Wires) == 0 {
			d.triggers.add(p, ports)
		}
	}
	d.agenda.add(p.startsAt(), func(now spw.Time) {
		if now < p.End { // the run may have been ended early
			d.strike(now, p)
		}
	})
}

// Step does what is due, and returns when it is next needed.
func (d *Device) Step(now spw.Time) spw.Time {
	d.agenda.run(now)
	wake := d.stepBabblers(now)
	return min(wake, d.agenda.run(now))
}

// Hear shows the faults a symbol that the device has received.
func (d *Device) Hear(now spw.Time, from spw.PortNumber, s spw.Meaning) {
	for _, p := range d.triggers.count(now, from, s) {
		d.agenda.add(now, func(now spw.Time) { d.strike(now, p) })
		d.alarm.WakeBy(now)
	}
	if s.Kind == spw.Broadcast && s.Code.Kind() == spw.Interrupt && d.babblers.hear(now, s.Code.ID()) {
		d.alarm.WakeBy(now)
	}
}

// strike begins a fault, and books its end as the traits of its kind say.
func (d *Device) strike(now spw.Time, p *Planted) {
	p.struck = true
	if p.Kind == model.Babble {
		d.babblers.add(now, p)
		return
	}
	d.record(now, spw.FaultFired, p)
	d.target.Affect(now, p, true)
	switch {
	case p.Kind.Lasts():
		d.endAt(p.endsAt(now), p)
	case slices.Contains(p.Kind.Traits().May, "for"):
		d.endAt(now.Plus(p.For), p) // at once, if it was given none
	}
}

func (d *Device) endAt(t spw.Time, p *Planted) {
	d.agenda.add(t, func(now spw.Time) {
		d.record(now, spw.FaultEnded, p)
		d.target.Affect(now, p, false)
	})
}

func (d *Device) record(now spw.Time, kind spw.EventKind, p *Planted) {
	d.log.Add(spw.Event{At: now, Kind: kind, Device: d.id, Value: int64(p.Index)})
}
