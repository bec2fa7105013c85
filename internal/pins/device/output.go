package device

import (
	"github.com/spwemu/spwemu/internal/pins/monitor"
	"github.com/spwemu/spwemu/internal/ring"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// mostHeld is how many symbols may wait while it is unclear which packet one belongs to.
const mostHeld = 16

// symbol is one that the core sends, as far as it has come.
type symbol struct {
	spw.Symbol
	origin      spw.Origin
	first, last spw.Time // edges
	bits        uint16   // the first sent in bit 0
	count       int
	whole       bool // it has all its bits, or will get no more
	unchecked   bool // by the next two bits; it may yet prove to be the edges of a reset
	unnamed     bool // it waits for its origin
	passed      int  // bits that the far port has been given
}

func (s *symbol) bit(i int) port.Bit { return port.Bit(s.bits >> i & 1) }

func (s *symbol) span() spw.Time { return max(1, (s.last-s.first)/spw.Time(max(1, s.count-1))) }

// read reports whether the bits so far are a whole symbol, and says which (Rev.1 5.4.3).
func (s *symbol) read() bool {
	const esc, flag = 0b11, 1
	control, kind := s.bit(flag) == 1, s.bits>>2&0b11
	switch {
	case !control && s.count == spw.DataBits:
		s.Symbol = spw.Symbol{Kind: spw.Data, Byte: byte(s.bits >> 2)}
	case control && s.count == spw.ControlBits && kind != esc:
		s.Kind = [...]spw.SymbolKind{spw.FCT, spw.EEP, spw.EOP}[kind]
	case control && s.count == spw.NULLBits && s.bit(spw.ControlBits+flag) == 1: // or an escape error, which the far port finds
	case s.count == spw.CodeBits:
		s.Symbol = spw.Symbol{Kind: spw.Broadcast, Byte: byte(s.bits >> 6)}
	default:
		return false
	}
	return true
}

// output turns the core's edges into bits, and tells what it sends.
type output struct {
	*end
	levels  edge
	sending bool
	muted   bool     // by an outage, to the end of the transmission
	lastAt  spw.Time // of its latest bit
	symbols ring.Queue[symbol]
	told    bool // a trace knows that it sends
	inside  bool // a packet
	wire    wire
}

func (o *output) edge(now spw.Time, e edge) {
	if o.log.Trace && !o.log.Sparse {
		o.record(now, o.number, spw.Event{Kind: spw.PinsChanged, Detail: uint8(e.data), Code: spw.Code(e.strobe)})
	}
	if e.data == monitor.Unknown || e.strobe == monitor.Unknown {
		return
	}
	was := o.levels
	o.levels = e
	o.muted = o.outages.cover(e.at) || o.muted && e.at-was.at <= shortestDisconnect
	switch {
	case o.muted:
	case (e.data == was.data) == (e.strobe == was.strobe): // no bit, or two that a receiver misses
	case !o.sending && e.data <= was.data && e.strobe <= was.strobe && e.at-o.lastAt < spw.ErrorResetTime: // it resets its signals
	default:
		o.bit(now, e.at, port.Bit(e.data))
	}
}

func (o *output) bit(now, at spw.Time, value port.Bit) {
	if !o.sending {
		o.sending = true
		o.enter(now, spw.Started)
	}
	if n := o.symbols.Len(); n == 0 || o.symbols.At(n-1).whole {
		o.symbols.Push(symbol{first: at})
	}
	s := o.symbols.At(o.symbols.Len() - 1)
	s.bits |= uint16(value) << s.count
	s.count++
	s.last, o.lastAt = at, at
	if s.read() {
		s.whole, s.unchecked = true, s.Kind != spw.NULL
	}
	if n := o.symbols.Len(); s.count == spw.CheckBits && n > 1 {
		o.name(now, o.symbols.At(n-2))
	}
	o.wire.edges.Push(at + o.delay)
	o.pass()
}

// name gives a symbol its origin.
func (o *output) name(now spw.Time, s *symbol) {
	if s.unchecked = false; s.Kind != spw.NULL {
		o.busy += spw.Time(s.count) * s.span()
	}
	switch s.Kind {
	case spw.NULL:
	case spw.FCT:
		o.granting(now)
	case spw.Broadcast:
		s.origin = o.codes.sent(now, o.number, spw.Code(s.Byte))
	default:
		o.credit--
		o.moved, s.unnamed = now, true
		o.give(o.packets.sent(now, o.number, s.Symbol))
	}
	if o.symbols.Len() > mostHeld {
		o.give(o.packets.name(now, o.number))
	}
}

func (o *output) give(origins []spw.Origin) {
	for i := 0; len(origins) > 0; i++ {
		if s := o.symbols.At(i); s.unnamed {
			s.origin, s.unnamed, origins = origins[0], false, origins[1:]
		}
	}
}

// pass puts on the wire the symbols that have their origins, and the two bits that check the last.
func (o *output) pass() {
	at := o.lastAt + o.delay
	for o.symbols.Len() > 0 {
		s := o.symbols.Front()
		if !s.whole || s.unchecked || s.unnamed {
			if n := min(s.count, spw.CheckBits); n > s.passed {
				s.passed = n
				o.wire.parts.Push(part{at, symbol{bits: s.bits, count: n, first: s.first}})
			}
			return
		}
		o.trace(s)
		o.wire.parts.Push(part{at, o.symbols.Pop()})
	}
}

// trace tells of a symbol when it is known, which is when it has been checked.
func (o *output) trace(s *symbol) {
	inside := o.inside
	if s.Kind == spw.Data || s.EndsPacket() {
		o.inside = s.Kind == spw.Data
	}
	filler := s.Kind == spw.FCT || s.Kind == spw.Data && inside
	if !o.log.Trace || s.Kind == spw.NULL && o.told || o.log.Sparse && filler {
		return
	}
	o.told = true
	o.record(o.now, o.number, spw.Event{Kind: spw.SymbolSent, Detail: uint8(s.Kind), Code: spw.Code(s.Byte), Origin: s.origin, Value: int64(s.span())})
}

// step notices a silence, gives the far port what is due, and returns when it is next needed.
func (o *output) step(now spw.Time) spw.Time {
	wake := spw.Never
	if silentAt := o.lastAt + shortestDisconnect + 1; o.sending && now < silentAt {
		wake = silentAt
	} else if o.sending {
		o.stop(now)
	}
	return min(wake, o.wire.step(now, o.end))
}

func (o *output) stop(now spw.Time) {
	o.give(o.packets.name(now, o.number))
	for i := range o.symbols.Len() {
		if s := o.symbols.At(i); !s.whole || s.unchecked { // no receiver takes it
			s.Symbol, s.whole, s.unchecked = spw.Symbol{}, true, false
		}
	}
	o.pass()
	if o.log.Trace {
		o.record(now, o.number, spw.Event{Kind: spw.SilenceSent})
	}
	o.sending, o.told, o.inside = false, false, false
	o.stopped(now, o.lastAt)
}
