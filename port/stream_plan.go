package port

import "github.com/spwemu/spwemu/internal/spw"

// moment is a time, or only a lower bound on one that is not yet known.
type moment struct {
	at    spw.Time
	known bool
}

var (
	anyTime = moment{0, true}
	never   = moment{spw.Never, true}
)

func later(a, b moment) moment { return moment{max(a.at, b.at), a.known && b.known} }

// plan times the symbols of every wire that start before s.until, which it
// brings forward to the first moment that needs a step. In each round each
// wire goes as far as what is known of the others makes certain.
func (s *Streams) plan(wires []*stream) {
	for _, w := range wires {
		w.free = boundary(w.free, w.bit, s.start)
		s.heedReceiver(w)
	}
	for s.floor < s.until {
		first, next := spw.Never, spw.Never
		for _, head := range wires {
			if head.upstream != nil {
				continue
			}
			for w := head; w != nil; w = w.onward {
				first = min(first, s.advance(w))
				next = min(next, w.nextChar, w.nextFCT)
			}
		}
		for _, w := range wires {
			s.heedReceiver(w)
		}
		s.floor = max(s.floor, first, next)
		s.repeat(wires)
	}
	for _, w := range wires {
		s.heedReceiver(w)
	}
}

// heedReceiver ends the span where the wire's receiver needs a step: for an end
// marker that a node reads, and for a header that no Route has seen.
func (s *Streams) heedReceiver(w *stream) {
	step := never
	switch w.intake.Kind {
	case Holds:
	case Reads:
		step = s.arrival(w, w.firstMarker)
	case Forwards:
		if w.firstMarker+1 >= len(w.arrivals) {
			break
		}
		if room := s.room(w, w.firstMarker); room.at != spw.Never {
			room.at-- // the step is that of the character which makes the room
			step = later(s.arrival(w, w.firstMarker+1), room)
		}
	default:
		step = s.arrival(w, w.buffered)
	}
	if step.known {
		s.until = min(s.until, step.at)
	}
}

// advance times a wire's next symbols by the rules of StepTransmitter. It returns the
// start of the first, or else of the first that it would send if no other came.
func (s *Streams) advance(w *stream) (first spw.Time) {
	first = spw.Never
	for fct := s.fctDue(w); ; {
		char := s.charDue(w)
		charAt := boundary(w.free, w.bit, char.at)
		switch {
		case fct.at <= charAt:
			if fct.known {
				at := boundary(w.free, w.bit, fct.at)
				if first = min(first, at); at < s.until {
					w.fctTimes, w.free = append(w.fctTimes, at+w.fctLag), at+spw.ControlBits*w.bit
					fct = s.fctDue(w)
					continue
				}
			}
		case !char.known || charAt >= s.until:
		case len(w.arrivals) >= w.limit:
			s.until = charAt
		default:
			first = min(first, charAt)
			w.sendFrom(charAt, min(fct.at, s.until))
			continue
		}
		if fct.known {
			first = min(first, boundary(w.free, w.bit, fct.at))
		}
		if char.known {
			first = min(first, charAt)
		}
		w.nextChar, w.nextFCT = max(w.free, char.at), max(w.free, fct.at)
		return first
	}
}

// sendFrom times the next N-Char, and the data after it that has credit in hand,
// is known to be ready and starts before stop.
func (w *stream) sendFrom(at, stop spw.Time) {
	i, span := len(w.arrivals), spw.DataBits*w.bit
	if i == w.lastMarker {
		w.arrivals, w.free = append(w.arrivals, at+w.fctLag), at+spw.ControlBits*w.bit
		return
	}
	arrivals, free, lag := append(w.arrivals, at+w.charLag), at+span, w.charLag
	for fcts := w.back.fctTimes; w.heard < len(fcts) && fcts[w.heard] <= free; {
		w.heard++
	}
	last := min(w.limit, w.lastMarker, w.sent+w.credit+fctChars*w.heard)
	switch i, up := i+1, w.upstream; {
	case i < w.supplied:
	case up == nil:
		for ; i < last && free < stop; i++ {
			arrivals, free = append(arrivals, free+lag), free+span
		}
	case i < last && i-w.offset < len(up.arrivals):
		for _, ready := range up.arrivals[i-w.offset : min(last-w.offset, len(up.arrivals))] {
			if at, ready = free, ready+up.intake.Delay; ready > at {
				at = boundary(free, w.bit, ready)
			}
			if at >= stop {
				break
			}
			arrivals, free = append(arrivals, at+lag), at+span
		}
	}
	w.arrivals, w.free = arrivals, free
}

// charDue is when the wire's next N-Char is ready and has credit.
func (s *Streams) charDue(w *stream) moment {
	i := len(w.arrivals)
	if i >= w.end {
		return never
	}
	ready := s.ready(w, i)
	beyond := i - w.sent - w.credit
	if beyond < 0 {
		return ready
	}
	if back, j := w.back, beyond/fctChars; j < len(back.fctTimes) {
		return later(ready, moment{back.fctTimes[j], true})
	}
	return later(ready, moment{max(w.back.nextFCT, s.floor).Plus(w.back.fctLag), false})
}

// ready is when one of the N-Chars that the wire is given may leave.
func (s *Streams) ready(w *stream, i int) moment {
	switch {
	case i < w.supplied:
		return moment{w.from.flow.backlog.At(i - w.sent).At, true}
	case w.upstream == nil:
		return anyTime // its host puts one in as the last leaves
	default:
		m := s.arrival(w.upstream, i-w.offset)
		return moment{m.at.Plus(w.upstream.intake.Delay), m.known}
	}
}

// fctDue is when mayGrant lets the wire's next FCT go.
func (s *Streams) fctDue(w *stream) moment {
	in := w.back
	owed := in.buffered + w.granted + fctChars*(len(w.fctTimes)-w.oldFCTs+1) // characters allowed for, with this FCT
	due := anyTime
	if last := owed - maxCredit - 1; last >= in.buffered {
		due = s.arrival(in, last)
	}
	// The character that must have left the buffer is an earlier one, so it has arrived by then.
	switch last := owed - BufferChars - 1; {
	case last < 0, in.intake.Kind == Reads:
		return due
	case in.intake.Kind == Forwards && last <= in.firstMarker:
		return later(due, s.room(in, last))
	default:
		return never
	}
}

// arrival is when an N-Char is checked.
func (s *Streams) arrival(w *stream, i int) moment {
	switch {
	case i < len(w.arrivals):
		return moment{w.arrivals[i], true}
	case i >= w.limit:
		return never // not before s.until
	default:
		return moment{s.soonest(w, i).Plus(w.lag(i)), false}
	}
}

// soonest bounds the start of an N-Char that is not yet timed.
func (s *Streams) soonest(w *stream, i int) spw.Time {
	return max(w.free, w.nextChar, s.floor).Plus(spw.Time(i-len(w.arrivals)) * spw.DataBits * w.bit)
}

// lag is the time from the start of an N-Char that is sent in the span until it is checked.
func (w *stream) lag(i int) spw.Time {
	if i == w.lastMarker {
		return w.fctLag
	}
	return w.charLag
}

// room is when the output's backlog has room for an N-Char that a router forwards.
// It is made by the character which is Room places ahead, as that one starts to leave:
//
//	 it starts            it is checked at the far end
//	 |<--- out.charLag --->|
//	-+-+-------------------+---> time
//	   |
//	   the room counts from a picosecond later (see Router.CharsLeft)
//
// Only the time on the right is kept, so the other is worked back from it.
func (s *Streams) room(w *stream, i int) moment {
	out := w.onward
	switch ahead := i + out.offset - w.intake.Room; {
	case ahead < out.sent:
		return anyTime
	case ahead < len(out.arrivals):
		return moment{out.arrivals[ahead] - out.charLag + 1, true}
	case ahead >= out.limit:
		return never
	default:
		return moment{s.soonest(out, ahead).Plus(1), false}
	}
}
