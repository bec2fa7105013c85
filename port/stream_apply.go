package port

import "github.com/spwemu/spwemu/internal/spw"

// apply leaves the ports and their hosts as they are just before s.until.
func (s *Streams) apply(wires []*stream) {
	for _, w := range wires {
		w.started, w.arrived = w.startedBy(s.until), max(w.buffered, before(w.arrivals, s.until))
	}
	for _, w := range wires {
		w.countTaken()
		s.countBlocked(w)
	}
	for _, last := range wires {
		if last.onward != nil {
			continue
		}
		// A wire reads the queues upstream of it, so those must still be as they were.
		s.deliver(last)
		for w := last; w != nil; w = w.upstream {
			s.settle(w)
		}
	}
	for _, w := range wires {
		s.tellRouters(w)
		p := w.from
		p.flow.mustBeSound()
		p.tx.due = p.tx.boundary(max(p.nextReady(), s.until))
		p.wiring.Transmitter.WakeBy(p.tx.due)
		if p.line.queue.Len() > 0 {
			p.wiring.Receiver.WakeBy(p.line.queue.Front().checked())
		}
	}
}

// before counts the ascending times that are earlier than t, which is mostly near their end.
func before(times []spw.Time, t spw.Time) int {
	const leap = 8
	n := len(times)
	for n >= leap && times[n-leap] >= t {
		n -= leap
	}
	for n > 0 && times[n-1] >= t {
		n--
	}
	return n
}

// startedBy is the number of the first N-Char that starts at or after t.
func (w *stream) startedBy(t spw.Time) int {
	n := w.sent + before(w.arrivals[w.sent:], t+w.charLag)
	if n > w.lastMarker && w.startOf(w.lastMarker) >= t {
		return w.lastMarker
	}
	return n
}

// startOf and span are when an N-Char that is sent in the span starts, and how long it lasts.
func (w *stream) startOf(i int) spw.Time { return w.arrivals[i] - w.lag(i) }
func (w *stream) span(i int) spw.Time    { return w.lag(i) - w.delay - spw.CheckBits*w.bit }

// countTaken finds how many N-Chars have left the receive buffer.
func (w *stream) countTaken() {
	switch out := w.onward; {
	case out != nil:
		w.taken = max(0, min(w.arrived, w.firstMarker+1, out.started+w.intake.Room-out.offset))
	case w.intake.Kind == Reads:
		w.taken = w.arrived
	default:
		w.taken = 0
	}
}

// countBlocked adds up the waits for credit that FCTs have ended, as gotFCT does.
func (s *Streams) countBlocked(w *stream) {
	f, i, last := &w.from.flow, w.sent+w.credit, min(w.started, w.end-1)
	toEnd := spw.DataBits*w.bit - w.charLag
	for _, at := range w.back.fctTimes {
		if at >= s.until || i > last {
			return
		}
		lastEnd := f.lastEnd
		if i > w.sent {
			lastEnd = w.arrivals[i-1] + toEnd
		}
		if at > lastEnd && lastEnd != 0 {
			if ready := s.ready(w, i); ready.known {
				f.blocked += max(0, at-max(ready.at, lastEnd))
			}
		}
		i += fctChars
	}
}

// settle refills a wire's buffer, cable and backlog, and does its ports' sums.
func (s *Streams) settle(w *stream) {
	from, to := &w.from.flow, &w.to.flow
	fcts := w.oldFCTs + before(w.fctTimes[w.oldFCTs:], s.until+w.fctLag)
	from.credit -= w.started - w.sent
	from.granted += fctChars * (fcts - w.oldFCTs)
	to.credit += fctChars * before(w.fctTimes, s.until)
	to.granted -= w.arrived - w.buffered
	w.from.tx.busy += spw.Time(fcts-w.oldFCTs) * spw.ControlBits * w.bit
	s.work.Symbols += w.started - w.sent + fcts - w.oldFCTs

	if w.started == w.buffered && w.taken == 0 && w.fed() == w.supplied { // no N-Char has moved
		s.fillCable(w, 0, fcts)
		return
	}
	first := max(w.buffered, min(w.taken, w.arrived-lookBack))
	s.chars = s.appendChars(s.chars[:0], w, first, w.fed())
	char := func(i int) *Char { return &s.chars[i-first] }
	to.received.DropMany(min(w.taken, w.buffered))
	for i := max(w.taken, w.buffered); i < w.arrived; i++ {
		c := to.received.Add()
		c.At, c.Origin, c.Symbol = w.arrivals[i], char(i).Origin, char(i).Symbol
	}
	if w.arrived > w.buffered {
		to.receiving, to.lastIn = char(w.arrived-1).Symbol.Kind == spw.Data, char(w.arrived-1).Origin
	}
	s.fillCable(w, first, fcts)
	from.backlog.DropMany(min(w.started, w.supplied) - w.sent)
	for i := max(w.started, w.supplied); i < first+len(s.chars); i++ {
		c := from.backlog.Add()
		c.At, c.Origin, c.Symbol = s.ready(w, i).at, char(i).Origin, char(i).Symbol
	}
	if last := w.started - 1; last >= w.sent {
		from.sending, from.moved = last != w.lastMarker, w.startOf(last)
		from.lastEnd = from.moved + w.span(last)
		w.from.tx.busy += spw.Time(last-w.sent)*spw.DataBits*w.bit + w.span(last)
	}
}

// fed is past the last N-Char that has been put into the wire's backlog.
func (w *stream) fed() int {
	switch {
	case w.upstream != nil:
		return max(w.supplied, w.upstream.taken+w.offset)
	case w.end > w.supplied:
		return w.supplied + w.started - w.sent
	default:
		return w.supplied
	}
}

// lookBack is how many symbols that are checked already still matter to a wire: the
// last, and the parity of the one before it.
const lookBack = 2

// fillCable leaves on the cable the symbols that have started and are not yet
// checked. s.chars holds the N-Chars from first on.
func (s *Streams) fillCable(w *stream, first, fcts int) {
	l, tx := &w.to.line, &w.from.tx
	for l.queue.Len() > 0 && l.queue.Front().checked() < s.until {
		l.advance()
	}
	i, j := max(w.sent, w.arrived-lookBack), max(w.oldFCTs, before(w.fctTimes, s.until)-lookBack)
	for i < w.started || j < fcts {
		var signal Signal
		if j == fcts || i < w.started && w.arrivals[i] < w.fctTimes[j] {
			c := &s.chars[i-first]
			signal = tx.signal(w.startOf(i), c.Symbol, c.Origin)
			i++
		} else {
			signal = tx.signal(w.fctTimes[j]-w.fctLag, spw.Symbol{Kind: spw.FCT}, spw.Origin{})
			j++
		}
		tx.begin(signal, signal.Symbol())
		signal.At += w.delay
		if signal.checked() < s.until {
			l.current = signal
		} else {
			l.queue.Push(signal)
		}
	}
}

// tellRouters tells the router at the wire's far end what it has done with the
// packet. It goes on to the output, since only then can that be freed.
func (s *Streams) tellRouters(w *stream) {
	if w.upstream == nil {
		s.tellIfFreed(w)
	}
	out := w.onward
	if out == nil || w.routed && w.arrived == 0 {
		return
	}
	router := w.toHost.(StreamSwitch)
	if w.routed {
		s.work.Routed++
		router.Routed(w.to, out.from, w.arrivals[0])
	}
	var moved spw.Time
	if w.taken > 0 {
		moved = w.arrivals[w.taken-1]
	}
	if out.started > out.sent {
		moved = max(moved, out.from.flow.moved)
	}
	router.Forwarded(w.to, min(w.taken, w.firstMarker)-w.deleted, w.taken > w.firstMarker, moved)
	s.tellIfFreed(out)
}

func (s *Streams) tellIfFreed(w *stream) {
	if w.started > w.lastMarker {
		s.work.Freed++
		w.fromHost.(StreamSwitch).Freed(w.from)
	}
}
