package port

import "github.com/spwemu/spwemu/internal/spw"

// SignalKind says what a signal does to a wire.
type SignalKind uint8

// The kinds of signal.
const (
	// Steady is a symbol at the rate that the wire has.
	Steady SignalKind = iota
	// Fresh is a symbol at a new rate, or the first after silence.
	Fresh
	// Silence stops the wire, even inside a symbol.
	Silence
	// Notice is no bits at all, but word from the Damage of the opposite wire.
	Notice
	// recall takes back the last signals, which have not begun. Its Topic is how many.
	recall
	// overtake is a code that goes before the last codes, which have not begun. Its label
	// is how many, and its time the new start of the last.
	overtake
)

// Signal is what ports trade: a symbol that starts at a time. NULLs follow it
// until the next signal, so an idle link sends nothing.
//
// The compiler keeps a struct in registers only if it has at most four fields
// and four words. So Signal, Queued and Char are held to that.
type Signal struct {
	At     spw.Time
	Origin spw.Origin
	form   uint64
}

// Where the fields lie in a signal's form. First come the bit time in
// picoseconds and the label or, of a Notice, its topic.
const (
	labelShift  = 32 - spw.LabelBits
	symbolShift = 32
	byteShift   = 40
	kindShift   = 48
	noWakeShift = 54 // see withoutWake
	carryShift  = 55 // the parity of the payload before it
	lengthShift = 56 // in bits

	kindField = 7 << kindShift
)

func symbolForm(s spw.Symbol) uint64 {
	return uint64(s.Kind)<<symbolShift | uint64(s.Byte)<<byteShift | uint64(s.Bits())<<lengthShift
}

func silence(at, bit spw.Time) Signal {
	return Signal{At: at, form: uint64(bit) | uint64(Silence)<<kindShift}
}

func recalled(at spw.Time, count int) Signal {
	return Signal{At: at, form: uint64(uint32(count)) | uint64(recall)<<kindShift}.withoutWake()
}

func (s Signal) overtaking(count int) Signal {
	s.form |= uint64(count)<<labelShift | uint64(overtake)<<kindShift
	return s.withoutWake()
}

// withoutWake is a signal that is not Steady, marked as needing no step of its receiver.
func (s Signal) withoutWake() Signal {
	s.form |= 1 << noWakeShift
	return s
}

// NewNotice makes a Notice.
func NewNotice(at spw.Time, topic int) Signal {
	return Signal{At: at, form: uint64(uint32(topic)) | uint64(Notice)<<kindShift}
}

// Kind is what the signal does to its wire.
func (s Signal) Kind() SignalKind { return SignalKind(s.form & kindField >> kindShift) }

// Symbol is the symbol that starts.
func (s Signal) Symbol() spw.Symbol {
	return spw.Symbol{Kind: spw.SymbolKind(s.form >> symbolShift), Byte: byte(s.form >> byteShift)}
}

// Topic is what a Notice is about.
func (s Signal) Topic() int { return int(uint32(s.form)) }

// Bit is how long each bit lasts.
func (s Signal) Bit() spw.Time { return spw.Time(s.form % (1 << labelShift)) }

// Meaning is what the signal's symbol stands for.
func (s Signal) Meaning() spw.Meaning { return s.label().Meaning(s.Symbol()) }

func (s Signal) label() spw.Label { return spw.Label(uint32(s.form) >> labelShift) }

func (s Signal) carry() Bit { return Bit(s.form>>carryShift) & 1 }

// with is the signal with another symbol.
func (s Signal) with(symbol spw.Symbol) Signal {
	s.form = uint64(uint32(s.form)) | symbolForm(symbol)
	return s
}

// Cable takes a transmitter's signals to the other end of its link.
type Cable interface {
	// Carry adds the cable's delay, hands the signal to the far port's Arrive,
	// and has that port's receiver stepped by the signal's Due.
	Carry(s Signal)
}

// Due is the first time at which the signal can matter to its receiver. On a
// watched wire a fault is counting symbols, and must see each as it begins.
func (s Signal) Due(watched bool) spw.Time {
	switch {
	case !watched && s.form&kindField == 0:
		return s.checked()
	case s.form&(1<<noWakeShift) != 0:
		return spw.Never
	default:
		return s.At + 1
	}
}

func (s Signal) end() spw.Time { return s.At + spw.Time(s.form>>lengthShift)*s.Bit() }

func (s Signal) checked() spw.Time { return s.At + spw.Time(s.form>>lengthShift+spw.CheckBits)*s.Bit() }

// WireBit is one bit as it reaches a receiver.
type WireBit struct {
	Start, Span spw.Time
	Symbol      spw.Symbol // that it belongs to
	Index       int        // in the symbol
}

// Damage is what faults do to the wire that ends at a port. It acts on bits
// alone; any error is the receiver's own finding.
type Damage interface {
	// Announce shows a signal ahead of its time.
	Announce(s Signal)
	// Step starts and ends what is due, and returns when it is next needed.
	Step(now spw.Time) spw.Time
	// From is the time before which every bit is sure to be left alone.
	From() spw.Time
	// QuietUntil is the time before which it does nothing, and counts no data.
	QuietUntil() spw.Time
	// Touch decides on a bit that ends after From: flipped, or lost together
	// with every bit that starts before lostUntil.
	Touch(b WireBit) (flip bool, lostUntil spw.Time)
}
