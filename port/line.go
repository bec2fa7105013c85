package port

import (
	"github.com/spwemu/spwemu/internal/ring"
	"github.com/spwemu/spwemu/internal/spw"
)

// line is the incoming wire. While nothing disturbs it, it hands over whole
// symbols. Around damage, silence and changes of rate it renders the real bits
// for the decoder, until the decoder is in step with clean symbols again.
type line struct {
	queue      ring.Queue[Signal] // those after current
	unsteadyAt spw.Time           // when the first of them that is not Steady starts
	damage     Damage
	bitwise    bool
	owed       bool // whole symbols: current is not handed over yet
	current    Signal

	next      spw.Time // bitwise: where the next bit starts
	lostUntil spw.Time
	intact    int    // bits in a row that were left alone
	previous  Signal // the true symbol that the decoder may be holding
}

func newLine() line {
	return line{bitwise: true, current: silence(0, 0), unsteadyAt: spw.Never}
}

// Expose lays the incoming wire open to faults.
func (p *Port) Expose(d Damage) { p.line.damage = d }

// Arrive takes a signal from the cable, at any time up to its Due.
func (p *Port) Arrive(s Signal) {
	l := &p.line
	if l.damage != nil {
		l.damage.Announce(s)
	}
	switch s.Kind() {
	case Notice:
		return
	case recall:
		l.queue.DropLast(s.Topic())
		return
	case overtake:
		l.insert(s)
		return
	case Steady:
	case Fresh, Silence:
		l.unsteadyAt = min(l.unsteadyAt, s.At)
	}
	*l.queue.Add() = s
}

// insert moves the last codes a place back for one that overtakes them.
func (l *line) insert(s Signal) {
	const content = 0xff << byteShift
	place, form := l.queue.Add(), uint64(s.Bit())|symbolForm(s.Symbol())
	place.At = s.At
	for i, first := l.queue.Len()-2, l.queue.Len()-1-int(s.label()); i >= first; i-- {
		moved, before := l.queue.At(i), s
		if i > first {
			before = *l.queue.At(i - 1)
		}
		place.Origin, place.form = moved.Origin, form&^content|moved.form&content|uint64(carryOf(before.Symbol()))<<carryShift
		place = moved
	}
	place.Origin, place.form = s.Origin, place.form&^content|s.form&content
}

// ArriveAtOnce is Arrive for the usual signal, a symbol on a wire that has no
// fault, and reports whether s was one. It is small enough to be inlined.
func (p *Port) ArriveAtOnce(s Signal) bool {
	if p.line.damage != nil || s.form&kindField != 0 || p.line.queue.Full() {
		return false
	}
	*p.line.queue.AddWithin() = s
	return true
}

// onlySymbols reports whether nothing but whole symbols can be on the wire.
func (l *line) onlySymbols() bool {
	return !l.bitwise && !l.owed && l.damage == nil && l.unsteadyAt == spw.Never
}

// quietUntil is the time before which data needs no step of the damage.
func (l *line) quietUntil() spw.Time {
	if l.damage == nil {
		return spw.Never
	}
	return l.damage.QuietUntil()
}

// count is the number of symbols of a kind that are on their way.
func (l *line) count(kind spw.SymbolKind) (n int) {
	for i := range l.queue.Len() {
		if l.queue.At(i).Symbol().Kind == kind {
			n++
		}
	}
	return n
}

// bitsFrom is the time from which whole symbols will not do.
func (l *line) bitsFrom() spw.Time {
	if l.damage == nil {
		return l.unsteadyAt
	}
	return min(l.unsteadyAt, l.damage.From())
}

func (l *line) advance() {
	l.current = l.queue.Pop()
	if l.current.Kind() == Steady {
		return
	}
	l.unsteadyAt = spw.Never
	for i := range l.queue.Len() {
		if s := l.queue.At(i); s.Kind() != Steady {
			l.unsteadyAt = s.At
			return
		}
	}
}

// upcoming is the next symbol to hand over whole, if it is known.
func (l *line) upcoming() *Signal {
	switch {
	case l.owed:
		return &l.current
	case l.queue.Len() > 0:
		return l.queue.Front()
	default:
		return nil
	}
}

// rewind turns to bits, from the start of the last symbol before t that has
// not been handed over. It returns the parity that this symbol carries on.
func (l *line) rewind(t spw.Time) Bit {
	if !l.owed && l.queue.Len() > 0 && l.queue.Front().Kind() == Steady && l.queue.Front().At < t {
		l.advance()
		l.owed = true
	}
	if l.owed {
		l.next = l.current.At
	} else {
		idle := max(0, t-l.current.end())
		l.next = l.current.end() + idle - idle%(spw.NULLBits*l.current.Bit())
	}
	l.bitwise, l.owed, l.intact = true, false, 0
	_, carry := l.locate()
	return carry
}

// catchUp moves to the signal that holds the next bit, past any silence and
// any cut that has ended by now. It reports whether there is such a bit.
func (l *line) catchUp(now spw.Time) bool {
	skipTo := max(l.next, min(now, l.lostUntil))
	for l.queue.Len() > 0 && (l.queue.Front().reached(now, skipTo) || l.current.Kind() == Silence) {
		l.advance()
		l.next = l.current.At
	}
	if l.current.Kind() == Silence {
		return false
	}
	if behind := skipTo - l.next; behind > 0 {
		l.next += (behind + l.current.Bit() - 1) / l.current.Bit() * l.current.Bit()
		return l.catchUp(now)
	}
	return true
}

// reached reports whether a line that has come to t may move on to the signal.
// A symbol that has not begun by now may yet be recalled.
func (s Signal) reached(now, t spw.Time) bool { return s.At <= t && (s.At < now || s.Kind() != Steady) }

// locate finds the next bit in the current symbol or in the NULLs after it.
func (l *line) locate() (b WireBit, carry Bit) {
	s := &l.current
	b = WireBit{Start: l.next, Span: s.Bit(), Symbol: s.Symbol()}
	offset, length := (l.next-s.At)/s.Bit(), spw.Time(s.Symbol().Bits())
	if offset < length {
		b.Index = int(offset)
		return b, s.carry()
	}
	if offset < length+spw.NULLBits {
		carry = carryOf(s.Symbol())
	}
	b.Symbol, b.Index = spw.Symbol{Kind: spw.NULL}, int((offset-length)%spw.NULLBits)
	return b, carry
}

// read takes the next bit off the wire, as damage leaves it.
func (l *line) read() (b WireBit, value Bit, lost bool) {
	b, carry := l.locate()
	value = Bit(render(b.Symbol, carry) >> b.Index & 1)
	l.next += b.Span
	l.intact++
	if b.Index >= spw.CheckBits {
		l.previous = l.current.with(b.Symbol)
	}
	if l.damage == nil || l.next <= l.damage.From() {
		return b, value, false
	}
	flip, lostUntil := l.damage.Touch(b)
	if flip {
		value, l.intact = value^1, 0
	}
	if lostUntil > b.Start {
		l.lostUntil, l.intact = lostUntil, 0
		return b, value, true
	}
	return b, value, false
}

// turnToSymbols goes back to whole symbols if b ended a clean P and flag, and the wire
// needs no bits up to now: else it would at once be rewound to the same symbol.
func (l *line) turnToSymbols(now spw.Time, b WireBit) {
	if b.Index == spw.CheckBits-1 && l.intact >= spw.CheckBits && l.bitsFrom() >= now {
		l.bitwise, l.owed = false, l.next < l.current.end()
	}
}
