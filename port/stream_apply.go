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
	arrivals, sent, toEnd := w.arrivals, w.sent, spw.DataBits*w.bit-w.charLag
	for _, at := range w.back.fctTimes[:before(w.back.fctTimes, s.until)] {
		if i > last {
			return
		}
		lastEnd := f.lastEnd
		if i > sent {
			lastEnd = arrivals[i-1] + toEnd
		}
		if at > lastEnd && lastEnd != 0 {
			if ready := s.ready(w, i); ready.known {
				f.blocked += max(0, at-max(ready.at, lastEnd))
			}
		}
		i += fctChars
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
