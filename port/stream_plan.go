package port

import "github.com/spwemu/spwemu/internal/spw"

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
	arrivals, free, lag := w.arrivals, at+span, w.charLag
	arrivals = append(arrivals, at+lag)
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
