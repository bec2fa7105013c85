package device

import (
	"github.com/spwemu/spwemu/internal/ring"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// part is a symbol, or its first bits, and when it reaches the far port.
type part struct {
	at spw.Time
	symbol
}

// wire takes the core's bits to the emulated port, through that wire's faults.
//
// A fault must know a symbol before it touches its bits. A receiver acts only on
// a symbol's first two, which check the one before. So those two go at their
// edges, unless a fault is near, and the rest go together, no later than their check.
type wire struct {
	parts ring.Queue[part]
	edges ring.Queue[spw.Time] // that keep the far port from a disconnect

	given           int         // bits of the present symbol
	before          port.Signal // the last whole one
	heard, lastGood spw.Time    // the last edge, and the last that is known not to be cut
	lostUntil       spw.Time
}

func (w *wire) step(now spw.Time, e *end) spw.Time {
	for w.edges.Len() > 0 && *w.edges.Front() < now {
		if at := w.edges.Pop(); at >= w.lostUntil {
			w.heard = at
		}
	}
	for w.parts.Len() > 0 && w.parts.Front().at < now {
		if p := w.parts.Pop(); p.whole {
			w.giveSymbol(now, e, &p.symbol)
		} else {
			w.giveHead(now, e, &p.symbol)
		}
	}
	wake := e.far.Silent(now, w.heard)
	if w.edges.Len() > 0 {
		wake = min(wake, *w.edges.Front()+1)
	}
	return wake
}

func (w *wire) giveHead(now spw.Time, e *end, s *symbol) {
	const longestBit = 500 * spw.Nanosecond
	if damage := e.far.Damage(); damage != nil && damage.From() < now+longestBit {
		return
	}
	for ; w.given < s.count; w.given++ {
		e.far.Take(now, w.given, s.bit(w.given), w.before)
	}
	w.lastGood = now - 1
}

func (w *wire) giveSymbol(now spw.Time, e *end, s *symbol) {
	signal, damage := e.far.Signal(s.first+e.delay, s.span(), s.Symbol, s.origin), e.far.Damage()
	if damage != nil {
		logged := len(e.log.Events)
		defer func() {
			for i := logged; i < len(e.log.Events); i++ {
				e.log.Events[i].At = now // when it was known
			}
		}()
		if s.Kind != spw.NULL {
			damage.Announce(signal)
		}
		e.far.WakeBy(max(now, damage.Step(now)))
	}
	owed := false // a flip of a bit that has gone falls on the next
	for i := range s.count {
		b := port.WireBit{Start: signal.At + spw.Time(i)*signal.Bit(), Span: signal.Bit(), Symbol: s.Symbol, Index: i}
		flip, lost := w.touch(damage, b)
		if owed = owed != flip; i >= w.given && !lost {
			e.far.Take(now, i, flipped(s.bit(i), owed), w.before)
			owed, w.lastGood = false, b.Start
		}
	}
	if w.lostUntil > s.last+e.delay {
		w.heard = w.lastGood
	}
	w.before, w.given = signal, 0
}

func (w *wire) touch(damage port.Damage, b port.WireBit) (flip, lost bool) {
	if damage == nil || b.Start+b.Span <= damage.From() {
		return false, false
	}
	flip, lostUntil := damage.Touch(b)
	w.lostUntil = max(w.lostUntil, lostUntil)
	return flip, lostUntil > b.Start
}
