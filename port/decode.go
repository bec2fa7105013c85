package port

import "github.com/spwemu/spwemu/internal/spw"

// firstNULL is a NULL and the parity bit that follows it, the newest bit lowest.
const (
	firstNULL     = 0b011101000
	firstNULLBits = 9
)

// Decoder turns bits back into symbols. The zero value hunts for a first NULL.
// After an error it must be replaced, as a link resets its receiver.
type Decoder struct {
	locked bool
	window uint16 // the latest bits, while hunting
	seen   uint8

	count   uint8 // bits of the present character
	control bool
	payload byte
	parity  Bit

	// A character waits for the next one's P and flag to check it.
	held        bool
	heldControl bool
	heldPayload byte
	escaped     bool
}

// Locked reports whether the first NULL has been seen.
func (d *Decoder) Locked() bool { return d.locked }

// Push takes one bit. It returns a symbol when this bit has checked one, and
// the first NULL as soon as it is found.
func (d *Decoder) Push(b Bit) (s spw.Symbol, ok bool, err spw.LinkError) {
	if !d.locked {
		return spw.Symbol{Kind: spw.NULL}, d.hunt(b), spw.NoError
	}
	d.parity ^= b
	d.count++
	switch d.count {
	case 1:
		return s, false, spw.NoError
	case 2:
		return d.check(b)
	}
	d.payload |= byte(b) << (d.count - 3)
	if d.count == 10 || d.control && d.count == 4 {
		d.held, d.heldControl, d.heldPayload = true, d.control, d.payload
		d.count, d.payload = 0, 0
	}
	return s, false, spw.NoError
}

func (d *Decoder) hunt(b Bit) bool {
	d.window = (d.window<<1 | uint16(b)) & (1<<firstNULLBits - 1)
	d.seen = min(d.seen+1, firstNULLBits)
	if d.seen == firstNULLBits && d.window == firstNULL {
		*d = Decoder{locked: true, count: 1}
	}
	return d.locked
}

// check closes a parity group with a flag bit, and releases the held character.
func (d *Decoder) check(flag Bit) (s spw.Symbol, ok bool, err spw.LinkError) {
	if d.parity != 1 {
		return s, false, spw.ParityError
	}
	d.parity, d.control = 0, flag == 1
	if !d.held {
		return s, false, spw.NoError
	}
	escaped := d.escaped
	d.held, d.escaped = false, false
	switch {
	case !d.heldControl && escaped:
		s = spw.Symbol{Kind: spw.Broadcast, Byte: d.heldPayload}
	case !d.heldControl:
		s = spw.Symbol{Kind: spw.Data, Byte: d.heldPayload}
	case escaped && d.heldPayload == controlFCT:
		s.Kind = spw.NULL
	case escaped:
		return s, false, spw.EscapeError
	case d.heldPayload == controlESC:
		d.escaped = true
		return s, false, spw.NoError
	default:
		s.Kind = [...]spw.SymbolKind{controlFCT: spw.FCT, controlEOP: spw.EOP, controlEEP: spw.EEP}[d.heldPayload]
	}
	return s, true, spw.NoError
}

// align puts a locked decoder at the start of a symbol, with nothing held.
func (d *Decoder) align(carry Bit) { *d = Decoder{locked: true, parity: carry} }

// atHead reports whether the decoder has read just a symbol's P and flag.
func (d *Decoder) atHead() bool { return d.locked && d.count == 2 && !d.escaped }
