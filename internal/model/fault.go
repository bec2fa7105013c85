package model

import "github.com/spwemu/spwemu/internal/spw"

// SymbolClass is a class of symbol that a trigger waits for, or that a node babbles.
type SymbolClass uint8

// The classes.
const (
	InterruptClass SymbolClass = iota
	AckClass
	TimeCodeClass
	DataClass
	EOPClass
)

func (c SymbolClass) String() string {
	return [...]string{"interrupt", "ack", "time_code", "data", "eop"}[c]
}

// Trigger waits for the Nth symbol of a class.
type Trigger struct {
	Code SymbolClass
	IDs  spw.IDSet // of interrupts and acknowledges; AllIDs for any
	Nth  int64     // from 1
}

// Fault is one entry of a scenario's fault plan.
type Fault struct {
	Kind FaultKind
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
	IDs    spw.IDSet   // ISRFlip, Babble
	Code   SymbolClass // Babble
	Every  spw.Time    // Babble; 0 without Reply is one burst
	Reply  bool        // Babble
}

// Endless reports whether the fault strikes by the clock and lasts for good.
func (f *Fault) Endless() bool { return f.Kind.Lasts() && f.For == 0 && f.When == nil }

// Spans reports whether the fault is on for a stretch of time, or for good.
func (f *Fault) Spans() bool { return f.Kind.Lasts() || f.Kind.Traits().Silences && f.For > 0 }
