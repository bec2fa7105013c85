package faults

import (
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// A fault's data is in the package model. Released programs know it by these names.
type (
	// Fault is one entry of a scenario's fault plan.
	Fault = model.Fault
	// Trigger waits for the Nth symbol of a class.
	Trigger = model.Trigger
	// Kind is a kind of fault.
	Kind = model.FaultKind
	// Class is a class of symbol.
	Class = model.SymbolClass
)

// The kinds and the classes.
const (
	Disconnect  = model.Disconnect
	ParityError = model.ParityError
	BitFlip     = model.BitFlip
	Noise       = model.Noise
	ISRFlip     = model.ISRFlip
	Babble      = model.Babble
	Reset       = model.Reset
	Stall       = model.Stall

	Interrupts = model.InterruptClass
	Acks       = model.AckClass
	TimeCodes  = model.TimeCodeClass
	DataChars  = model.DataClass
	EOPs       = model.EOPClass
)

// Kinds lists every kind.
func Kinds() []Kind { return model.FaultKinds() }

// Victim is a Target with a method for each kind of fault that was first released.
type Victim interface {
	FlipISR(now spw.Time, id spw.ID)
	HoldInReset(now spw.Time, held bool)
	Stall(now spw.Time, stalled bool)
	BabblePacket(now spw.Time, bytes []byte) bool
}

// NewDevice is OnDevice for a Victim.
func NewDevice(id spw.DeviceID, victim Victim, ports []*port.Port, log *spw.Log, alarm spw.Alarm) *Device {
	return OnDevice(id, victimTarget{victim}, ports, log, alarm)
}

type victimTarget struct{ Victim }

func (v victimTarget) Affect(now spw.Time, p *Planted, on bool) {
	switch p.Kind {
	case ISRFlip:
		for id := range p.IDs.All() {
			v.FlipISR(now, id)
		}
	case Reset:
		v.HoldInReset(now, on)
	case Stall:
		v.Stall(now, on)
	default:
	}
}
