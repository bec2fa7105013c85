// Package faults holds faults as data, their triggers, and what they do to a
// wire or a device. It imports port and the vocabulary, and has no goroutine,
// lock, wall clock or log.
//
// It is the emulator's inside and not for import.
package faults

import "github.com/spwemu/spwemu/internal/spw"

// Kind is a kind of fault.
type Kind uint8

// The kinds. The first four strike a wire, the rest a device.
const (
	Disconnect Kind = iota
	ParityError
	BitFlip
	Noise
	ISRFlip
	Babble
	Reset
	Stall
)

// Kinds lists every kind.
func Kinds() []Kind {
	return []Kind{Disconnect, ParityError, BitFlip, Noise, ISRFlip, Babble, Reset, Stall}
}

func (k Kind) String() string {
	return [...]string{"disconnect", "parity_error", "bit_flip", "noise", "isr_flip", "babble", "reset", "stall"}[k]
}

// OnWire reports whether the kind strikes a wire, not a device.
func (k Kind) OnWire() bool { return k <= Noise }

// Lasts reports whether a fault of the kind goes on, for its For or for good,
// rather than striking once.
func (k Kind) Lasts() bool { return k == Disconnect || k == Noise || k == Babble || k == Stall }

// Class is a class of symbol that a trigger waits for, or that a node babbles.
type Class uint8

// The classes.
const (
	Interrupts Class = iota
	Acks
	TimeCodes
	DataChars
	EOPs
)

func (c Class) String() string {
	return [...]string{"interrupt", "ack", "time_code", "data", "eop"}[c]
}

// Trigger waits for the Nth symbol of a class.
type Trigger struct {
	Code Class
	IDs  spw.IDSet // of interrupts and acknowledges; AllIDs for any
	Nth  int64     // from 1
}

// Fault is one entry of a scenario's fault plan.
type Fault struct {
	Kind Kind
	// At is when it strikes or, with When, when it starts to count symbols.
	At spw.Time
	// For is how long it lasts from the strike; 0 is for good, except that a
	// Reset is then over at once. For a ParityError or a BitFlip it is how long
	// after At the fault waits for a symbol.
	For spw.Time
	// When counts symbols on each of Wires or, for a fault of a device that
	// names no wire, all that the device receives.
	When *Trigger

	// Wires names each wire by its receiving end: one, or both of a link.
	Wires []spw.Endpoint
	Bits  []int   // BitFlip: 0 is the first bit sent
	BER   float64 // Noise

	Device spw.DeviceID
	IDs    spw.IDSet // ISRFlip, Babble
	Code   Class     // Babble
	Every  spw.Time  // Babble; 0 without Reply is one burst
	Reply  bool      // Babble
}
