package port

import "github.com/spwemu/spwemu/internal/spw"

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
