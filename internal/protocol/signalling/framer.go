package signalling

import "github.com/spwemu/spwemu/internal/spw"

// Framer is the part of a port's codec that turns interrupts and acknowledges
// into symbols and back. Time-codes never reach it: they go between any two
// symbols, as they are.
type Framer interface {
	// Takes reports whether it can begin a code. Load begins one.
	Takes() bool
	Load(code spw.Code)
	// Owes reports whether it has a symbol to send, which Next gives. Nothing
	// but a time-code goes before it.
	Owes() bool
	Next() spw.Symbol

	// Read takes a symbol that has arrived in Run, on a wire of this bit time.
	Read(now, bit spw.Time, s spw.Symbol) Reading
	// Release says that the host has taken a code that was Held.
	Release()

	// Reset forgets everything, as the link leaves Run.
	Reset()
	// AtRest reports whether it is between frames in both directions.
	AtRest() bool
}

// Reading is what a framer makes of a symbol.
type Reading struct {
	Role Role
	// Opens says that the symbol begins a frame, and Broke that the parts read
	// before it have been thrown away.
	Opens, Broke bool
	Code         spw.Code // of Whole and Held
}

// Role is the part that a symbol plays.
type Role uint8

// The roles.
const (
	Ordinary  Role = iota // none of the framer's business
	Part                  // used up
	Whole                 // it completes a code
	Held                  // it completes a code that takes up room until its Release
	Overdrawn             // a credit error
)

// outbox is the frame being sent. It serves the framers that need no credit.
type outbox struct {
	symbols    [longestFrame]spw.Symbol
	next, last uint8
}

// longestFrame is in symbols.
const longestFrame = 12

func (o *outbox) put(symbols ...spw.Symbol) {
	if !o.Owes() {
		o.next, o.last = 0, 0
	}
	o.last += uint8(copy(o.symbols[o.last:], symbols))
}

func (o *outbox) Takes() bool { return !o.Owes() }
func (o *outbox) Owes() bool  { return o.next < o.last }
func (o *outbox) Release()    {}

func (o *outbox) Next() spw.Symbol {
	o.next++
	return o.symbols[o.next-1]
}

func broadcast(b byte) spw.Symbol { return spw.Symbol{Kind: spw.Broadcast, Byte: b} }
func data(b byte) spw.Symbol      { return spw.Symbol{Kind: spw.Data, Byte: b} }

// The bits of a broadcast code's byte that the specification gives a meaning.
const (
	flagBits       = 0xC0 // T7 and T6
	interruptFlags = 0x80
	ackBit         = 0x20
)

// ackBitOf is the bit that marks a code as an acknowledge, if it is one.
func ackBitOf(code spw.Code) byte {
	if code.Kind() == spw.Ack {
		return ackBit
	}
	return 0
}

// codeOf is the interrupt or, with ackBit in control, the acknowledge.
func codeOf(control byte, id spw.ID) spw.Code {
	if control&ackBit != 0 {
		return spw.AckCode(id)
	}
	return spw.InterruptCode(id)
}
