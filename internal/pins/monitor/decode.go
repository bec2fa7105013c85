package monitor

import "github.com/spwemu/spwemu/internal/spw"

// The two bits after a control character's flag, the first sent in bit 0 (5.4.3.2).
const (
	typeFCT = 0b00
	typeEOP = 0b10
	typeEEP = 0b01
	typeESC = 0b11
)

type character struct {
	at      spw.Time
	control bool
	payload byte
}

func (c character) is(controlType byte) bool { return c.control && c.payload == controlType }

// outcome is what one more bit has shown.
type outcome uint8

const (
	nothing outcome = iota
	checked         // a parity bit was right, and ended no symbol
	decoded         // it ended one
	badParity
	badEscape
)

// decoder reads symbols from the first bit of a character on. The zero value
// reads a transmitter's first.
type decoder struct {
	reading character
	count   uint8 // of its bits
	parity  Level

	held    character // waits for the next one's parity bit and flag
	holding bool
	escaped bool // an ESC went before held

	// midStream is set until the first character is out. Nothing is known of
	// what went before it: neither its parity, nor whether it was an ESC.
	midStream bool
	symbol    Symbol // the last one decoded
}

func (d *decoder) push(at spw.Time, bit Level) outcome {
	d.parity ^= bit
	d.count++
	switch d.count {
	case 1:
		d.reading = character{at: at}
		return nothing
	case 2:
		d.reading.control = bit == High
		return d.check()
	}
	d.reading.payload |= byte(bit) << (d.count - 3)
	if d.count == spw.DataBits || d.reading.control && d.count == spw.ControlBits {
		d.held, d.holding, d.count = d.reading, true, 0
	}
	return nothing
}

// check closes a parity group (5.4.3.4), and releases the held character.
func (d *decoder) check() outcome {
	odd := d.parity == High
	d.parity = Low
	switch {
	case !d.holding && (odd || d.midStream):
		return checked
	case !odd:
		return badParity
	}
	c, escaped, doubtful := d.held, d.escaped, d.midStream
	d.holding, d.escaped, d.midStream = false, false, false
	if !escaped {
		d.symbol.At = c.at
	}
	d.symbol.End = d.reading.at
	switch {
	case escaped && !c.control:
		d.symbol.Symbol = spw.Symbol{Kind: spw.Broadcast, Byte: c.payload}
	case escaped && c.is(typeFCT):
		d.symbol.Symbol = spw.Symbol{Kind: spw.NULL}
	case escaped:
		return badEscape
	case c.is(typeESC):
		d.escaped = true
		return checked
	case c.is(typeEOP):
		d.symbol.Symbol = spw.Symbol{Kind: spw.EOP}
	case c.is(typeEEP):
		d.symbol.Symbol = spw.Symbol{Kind: spw.EEP}
	case doubtful:
		return checked
	case c.control:
		d.symbol.Symbol = spw.Symbol{Kind: spw.FCT}
	default:
		d.symbol.Symbol = spw.Symbol{Kind: spw.Data, Byte: c.payload}
	}
	return decoded
}

// holdsFCT reports whether an FCT is whole, and waits only for its check.
func (d *decoder) holdsFCT() bool { return d.holding && !d.escaped && d.held.is(typeFCT) }

// holdsNChar is the same for a data character or an end marker.
func (d *decoder) holdsNChar() bool {
	return d.holding && !d.escaped && !d.held.is(typeFCT) && !d.held.is(typeESC)
}
