package conform

import "github.com/spwemu/spwemu/internal/spw"

// The two bits after a control character's flag, the first sent in bit 0 (5.4.3.2).
const (
	typeFCT = 0b00
	typeEOP = 0b10
	typeEEP = 0b01
	typeESC = 0b11
)

var (
	null = spw.Symbol{Kind: spw.NULL}
	fct  = spw.Symbol{Kind: spw.FCT}
	eop  = spw.Symbol{Kind: spw.EOP}
	eep  = spw.Symbol{Kind: spw.EEP}
)

func data(b byte) spw.Symbol { return spw.Symbol{Kind: spw.Data, Byte: b} }

// transmitter books edges on one port, ahead of the simulation. It sends what it
// is told to, legal or not.
type transmitter struct {
	drive        func(at spw.Time, data, strobe bool)
	bitTime      spw.Time
	next, last   spw.Time // its next edge, and its latest
	data, strobe bool
	parity       bool // of the last character's payload
}

func (x *transmitter) bit(high bool) {
	x.data, x.strobe = high, x.strobe != (high == x.data)
	x.drive(x.next, x.data, x.strobe)
	x.last = x.next
	x.next += x.bitTime
}

func (x *transmitter) character(control bool, payload byte) {
	x.bit(x.parity == control)
	x.bit(control)
	x.parity = false
	bits := 8
	if control {
		bits = 2
	}
	for i := range bits {
		high := payload>>i&1 == 1
		x.bit(high)
		x.parity = x.parity != high
	}
}

func (x *transmitter) symbol(s spw.Symbol) {
	if s.Kind == spw.NULL || s.Kind == spw.Broadcast {
		x.character(true, typeESC)
	}
	switch s.Kind {
	case spw.NULL, spw.FCT:
		x.character(true, typeFCT)
	case spw.EOP:
		x.character(true, typeEOP)
	case spw.EEP:
		x.character(true, typeEEP)
	case spw.Data, spw.Broadcast:
		x.character(false, s.Byte)
	}
}

// spoilParity makes the next character's parity bit wrong.
func (x *transmitter) spoilParity() { x.parity = !x.parity }

// idleTo sends NULLs, slowed evenly so that the next symbol starts at a given
// picosecond. It sends none if there is no room for one.
func (x *transmitter) idleTo(at spw.Time) {
	usual := x.bitTime
	x.bitTime = min(usual, spw.StartRate.BitTime()) // a slow bit, slowed, would be a disconnect
	if nulls := (at - x.next) / (spw.NULLBits * x.bitTime); nulls > 0 {
		x.bitTime = (at - x.next) / (spw.NULLBits * nulls)
		for range nulls {
			x.symbol(null)
		}
		x.next = at
	}
	x.bitTime = usual
}

// soonest is the first time that idleTo can reach.
func (x *transmitter) soonest() spw.Time {
	return x.next + spw.NULLBits*min(x.bitTime, spw.StartRate.BitTime())
}
