package port

import "github.com/spwemu/spwemu/internal/spw"

// moment is a time, or only a bound on one that is not yet known.
type moment struct {
	at    spw.Time
	known bool
}

var (
	anyTime = moment{0, true}
	never   = moment{spw.Never, true}
)

func later(a, b moment) moment { return moment{max(a.at, b.at), a.known && b.known} }

func (m moment) plus(span spw.Time) moment { return moment{m.at.Plus(span), m.known} }

// plan times the symbols of every wire that start before s.until, which it
// brings forward to the first character that needs a step. In each round each
// wire goes as far as what is known of the others makes certain.
func (s *Streams) plan(wires []*stream) {
	start := moment{s.floor, true}
	for s.floor < s.until {
		floor := spw.Never
		for _, w := range wires {
			floor = min(floor, s.advance(w, start))
		}
		s.floor = max(s.floor, floor)
	}
}

// advance times a wire's next symbols by the rules of StepTransmitter. It returns the
// start of the first, or else of the first that it would send if no other came.
func (s *Streams) advance(w *stream, start moment) (first spw.Time) {
	first = spw.Never
	for fct := later(start, s.fctDue(w)); ; {
		char := later(start, s.charDue(w))
		charAt, fctAt := boundary(w.free, w.bit, char.at), fct.at
		if fctAt <= charAt {
			fctAt = boundary(w.free, w.bit, fctAt)
		}
		switch {
		case fctAt <= charAt && fct.known && fctAt < s.until:
			w.fctTimes, w.free = append(w.fctTimes, fctAt+w.fctLag), fctAt+spw.ControlBits*w.bit
			first, fct = min(first, fctAt), later(start, s.fctDue(w))
		case charAt < fctAt && char.known && charAt < s.until && len(w.arrivals) < w.limit:
			w.arrivals, w.free = append(w.arrivals, charAt+w.charLag), charAt+spw.DataBits*w.bit
			first = min(first, charAt)
		default:
			if fct.known {
				first = min(first, boundary(w.free, w.bit, fct.at))
			}
			if char.known {
				first = min(first, charAt)
			}
			if char.known && charAt < fctAt && len(w.arrivals) >= w.limit {
				s.until = min(s.until, charAt)
			}
			return first
		}
	}
}

// charDue is when the wire's next N-Char is ready and has credit.
func (s *Streams) charDue(w *stream) moment {
	i := len(w.arrivals)
	ready := s.ready(w, i)
	if beyond := i - w.sent - w.credit; beyond >= 0 {
		return later(ready, s.fctArrival(w.back, beyond/fctChars))
	}
	return ready
}

// ready is when an N-Char that has not been sent may leave.
func (s *Streams) ready(w *stream, i int) moment {
	switch {
	case i < w.supplied:
		return moment{w.from.flow.backlog.At(i - w.sent).At, true}
	case w.upstream != nil:
		return s.arrival(w.upstream, i-w.supplied).plus(w.upstream.intake.Delay)
	case w.limit > w.sent:
		return anyTime // its host puts one in as the last leaves
	default:
		return never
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
	if last := owed - BufferChars - 1; last >= 0 {
		due = later(due, s.taken(in, last))
	}
	return due
}

// arrival is when an N-Char is checked.
func (s *Streams) arrival(w *stream, i int) moment {
	switch ahead := i - len(w.arrivals); {
	case ahead < 0:
		return moment{w.arrivals[i], true}
	case i >= w.limit:
		return never // not before s.until
	default:
		return moment{max(w.free, s.floor) + spw.Time(ahead)*spw.DataBits*w.bit + w.charLag, false}
	}
}

func (s *Streams) fctArrival(w *stream, j int) moment {
	if j < len(w.fctTimes) {
		return moment{w.fctTimes[j], true}
	}
	return moment{max(w.free, s.floor) + w.fctLag, false}
}

// taken is when an N-Char leaves the receive buffer. A router takes it once it
// has arrived and the output's backlog has room. That room is made by the
// character which is Room places ahead of it, as that one starts to leave:
//
//	 it starts            it is checked at the far end
//	 |<--- out.charLag --->|
//	-+-+-------------------+---> time
//	   |
//	   the room counts from a picosecond later (see Router.CharsLeft)
//
// Only the time on the right is kept, so the other is worked back from it.
func (s *Streams) taken(w *stream, i int) moment {
	switch w.intake.Kind {
	case Reads:
		return s.arrival(w, i)
	case Forwards:
		out := w.onward
		makesRoom := out.supplied + i - w.intake.Room
		if makesRoom < out.sent {
			return s.arrival(w, i)
		}
		room := s.arrival(out, makesRoom)
		if room.at != spw.Never {
			room.at = room.at - out.charLag + 1
		}
		return later(s.arrival(w, i), room)
	default:
		return never
	}
}
