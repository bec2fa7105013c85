package faults

import "github.com/spwemu/spwemu/internal/model"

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
