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
