package port

import (
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

// apply moves the characters along each packet's way, and leaves the ports as
// they are just before s.until.
func (s *Streams) apply(wires []*stream) {
	for _, w := range wires {
		s.countBlocked(w)
	}
	for _, head := range wires {
		if head.upstream != nil {
			continue
		}
		s.chars = s.chars[:0]
		if n := head.startedBy(s.until) - head.sent; n > 0 && dataAhead(&head.from.flow.backlog) == head.from.Backlog() {
			s.chars = head.fromHost.Give(head.from, s.chars, n)
		}
		for w := head; w != nil; w = w.onward {
			s.carry(w)
			s.deliver(w)
		}
	}
	for _, w := range wires {
		p := w.from
		p.flow.mustBeSound()
		p.tx.due = p.tx.boundary(max(p.nextReady(), s.until))
		p.wiring.Transmitter.WakeBy(p.tx.due)
		if p.line.queue.Len() > 0 {
			p.wiring.Receiver.WakeBy(p.line.queue.Front().checked())
		}
	}
}

// shiftChars shifts s.chars back, for n that go before them.
func (s *Streams) shiftChars(n int) {
	s.chars = slices.Grow(s.chars, n)[:len(s.chars)+n]
	copy(s.chars[n:], s.chars)
}

// before counts the ascending times that are earlier than t.
func before(times []spw.Time, t spw.Time) int {
	n, _ := slices.BinarySearch(times, t)
	return n
}

// startedBy is the number of the first N-Char that starts at or after t.
func (w *stream) startedBy(t spw.Time) int { return w.sent + before(w.arrivals[w.sent:], t+w.charLag) }

// countBlocked adds up the waits for credit that FCTs have ended, as gotFCT does.
func (s *Streams) countBlocked(w *stream) {
	f, started := &w.from.flow, w.startedBy(s.until)
	for j, at := range w.back.fctTimes {
		i := w.sent + w.credit + fctChars*j
		if at >= s.until || i > started {
			return
		}
		lastEnd := f.lastEnd
		if i > w.sent {
			lastEnd = w.arrivals[i-1] - w.charLag + spw.DataBits*w.bit
		}
		if ready := s.ready(w, i); ready.known && lastEnd != 0 {
			f.blocked += max(0, at-max(ready.at, lastEnd))
		}
	}
}

// carry sends what the wire has time for. s.chars holds what joins its backlog,
// and is left holding what its receiver gets.
func (s *Streams) carry(w *stream) {
	from, to := w.from, w.to
	chars, fcts := w.startedBy(s.until), w.oldFCTs+before(w.fctTimes[w.oldFCTs:], s.until+w.fctLag)
	arrived := max(w.buffered, before(w.arrivals, s.until))

	// Line the characters up by their numbers, from the first on the cable.
	s.shiftChars(w.supplied - w.buffered)
	for i, n := 0, 0; i < to.line.queue.Len(); i++ {
		if signal := to.line.queue.At(i); signal.Symbol().Kind == spw.Data {
			s.chars[n] = Char{Origin: signal.Origin, Symbol: signal.Symbol()}
			n++
		}
	}
	for i := w.sent; i < w.supplied; i++ {
		s.chars[i-w.buffered] = from.flow.backlog.Pop()
	}
	for _, c := range s.chars[chars-w.buffered:] {
		from.flow.backlog.Push(c)
	}
	s.fillCable(w, chars, fcts)
	s.chars = s.chars[:arrived-w.buffered]
	for i := range s.chars {
		s.chars[i].At = w.arrivals[w.buffered+i]
	}

	from.tx.busy += spw.Time(spw.DataBits*(chars-w.sent)+spw.ControlBits*(fcts-w.oldFCTs)) * w.bit
	from.flow.credit -= chars - w.sent
	from.flow.granted += fctChars * (fcts - w.oldFCTs)
	to.flow.credit += fctChars * before(w.fctTimes, s.until)
	to.flow.granted -= len(s.chars)
	if chars > w.sent {
		from.flow.moved = w.arrivals[chars-1] - w.charLag
		from.flow.lastEnd = from.flow.moved + spw.DataBits*w.bit
	}
	if len(s.chars) > 0 {
		to.flow.receiving, to.flow.lastIn = true, s.chars[len(s.chars)-1].Origin
	}
}

// fillCable leaves on the cable the symbols that have started and are not yet checked.
// The last that was checked, and the parity of the one before it, still matter.
func (s *Streams) fillCable(w *stream, chars, fcts int) {
	const lookBack = 2
	l := &w.to.line
	for l.queue.Len() > 0 && l.queue.Front().checked() < s.until {
		l.advance()
	}
	i := max(w.sent, before(w.arrivals, s.until)-lookBack)
	j := max(w.oldFCTs, before(w.fctTimes, s.until)-lookBack)
	for i < chars || j < fcts {
		var signal Signal
		if j == fcts || i < chars && w.arrivals[i] < w.fctTimes[j] {
			c := s.chars[i-w.buffered]
			signal = w.from.tx.signal(w.arrivals[i]-w.charLag, c.Symbol, c.Origin)
			i++
		} else {
			signal = w.from.tx.signal(w.fctTimes[j]-w.fctLag, spw.Symbol{Kind: spw.FCT}, spw.Origin{})
			j++
		}
		w.from.tx.begin(signal, signal.Symbol())
		signal.At += w.delay
		if signal.checked() < s.until {
			l.current = signal
		} else {
			l.queue.Push(signal)
		}
	}
}

// deliver puts s.chars through the receive buffer, and leaves in it those that
// a router passes on.
func (s *Streams) deliver(w *stream) {
	buffer := &w.to.flow.received
	s.shiftChars(w.buffered)
	for i := range w.buffered {
		s.chars[i] = buffer.Pop()
	}
	taken, moved := 0, spw.Time(0)
	switch out := w.onward; w.intake.Kind {
	case NeedsStep, Holds:
	case Reads:
		taken = len(s.chars)
	case Forwards:
		started := out.startedBy(s.until)
		taken = max(0, min(len(s.chars), started+w.intake.Room-out.supplied))
		if started > out.sent {
			moved = out.arrivals[started-1] - out.charLag
		}
	}
	for _, c := range s.chars[taken:] {
		buffer.Push(c)
	}
	if s.chars = s.chars[:taken]; taken > 0 {
		moved = max(moved, s.chars[taken-1].At)
	}
	if moved > 0 {
		w.toHost.Took(w.to, s.chars, moved)
	}
}
