package faults

import (
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// Victim is a router or node as its faults see it. Holds and stalls nest.
type Victim interface {
	FlipISR(now spw.Time, id spw.ID)
	// HoldInReset takes the power away, or gives it back.
	HoldInReset(now spw.Time, held bool)
	// Stall stops the host reading packets, or lets it go on.
	Stall(now spw.Time, stalled bool)
	// BabblePacket sends a packet that no flow asked for, if the node is free to.
	BabblePacket(now spw.Time, bytes []byte) bool
}

// Device is the faults of one router or node.
type Device struct {
	id     spw.DeviceID
	victim Victim
	ports  []*port.Port
	log    *spw.Log
	alarm  spw.Alarm

	triggered []*Planted
	babblers  []*babbler
	agenda    agenda
}

// NewDevice makes a device without faults.
func NewDevice(id spw.DeviceID, victim Victim, ports []*port.Port, log *spw.Log, alarm spw.Alarm) *Device {
	return &Device{id: id, victim: victim, ports: ports, log: log, alarm: alarm}
}

// Plant adds a fault. The device must be stepped by the fault's At.
func (d *Device) Plant(p *Planted) {
	if p.When != nil {
		d.triggered = append(d.triggered, p)
	}
	d.agenda.add(p.startsAt(), func(now spw.Time) {
		if now < p.End { // the run may have been ended early
			d.strike(now, p)
		}
	})
}

// Step does what is due, and returns when it is next needed.
func (d *Device) Step(now spw.Time) spw.Time {
	d.agenda.keep(now)
	wake := spw.Never
	for _, b := range d.babblers {
		wake = min(wake, d.babble(now, b))
	}
	return min(wake, d.agenda.keep(now))
}

// Hear shows the faults a symbol that the device has received.
func (d *Device) Hear(now spw.Time, from spw.PortNumber, s spw.Meaning) {
	here := spw.Endpoint{Device: d.id, Port: from}
	for _, p := range d.triggered {
		if (len(p.Wires) == 0 || slices.Contains(p.Wires, here)) && p.count(now, s) {
			p.struck = true
			d.agenda.add(now, func(now spw.Time) { d.strike(now, p) })
			d.alarm.WakeBy(now)
		}
	}
	if s.Kind == spw.Broadcast && s.Code.Kind() == spw.Interrupt {
		for _, b := range d.babblers {
			if b.hear(now, s.Code.ID()) {
				d.alarm.WakeBy(now)
			}
		}
	}
}

func (d *Device) strike(now spw.Time, p *Planted) {
	p.struck = true
	if p.Kind == model.Babble {
		d.babblers = append(d.babblers, newBabbler(now, p))
		return
	}
	d.record(now, spw.FaultFired, p)
	switch p.Kind {
	case model.ISRFlip:
		for id := range p.IDs.All() {
			d.victim.FlipISR(now, id)
		}
	case model.Reset:
		d.hold(now, now.Plus(p.For), p, d.victim.HoldInReset)
	case model.Stall:
		d.hold(now, p.endsAt(now), p, d.victim.Stall)
	}
}

// hold keeps a condition on the victim until a time.
func (d *Device) hold(now, until spw.Time, p *Planted, set func(spw.Time, bool)) {
	set(now, true)
	d.agenda.add(until, func(now spw.Time) {
		d.record(now, spw.FaultEnded, p)
		set(now, false)
	})
}

func (d *Device) record(now spw.Time, kind spw.EventKind, p *Planted) {
	d.log.Add(spw.Event{At: now, Kind: kind, Device: d.id, Value: int64(p.Index)})
}
