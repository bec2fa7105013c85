package port

import "github.com/spwemu/spwemu/internal/spw"

// moment is a time, or only the soonest that one which is not yet known looks like being.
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
func (w *stream) charDue(now spw.Time) moment {
	i := len(w.arrivals)
	if i >= w.end {
		return never
	}
	ready := w.ready(i)
	ready.at = max(ready.at, now)
	beyond := i - w.unpaid
	if beyond < 0 {
		return ready
	}
	if back, j := w.back, beyond/fctChars; j < len(back.fctTimes) {
		return later(ready, moment{back.fctTimes[j], true})
	}
	return later(ready, moment{max(w.back.free, w.back.due, now).Plus(w.back.fctLag), false})
}

// ready is when one of the N-Chars that the wire is given may leave.
func (w *stream) ready(i int) moment {
	switch {
	case i < w.supplied:
		return moment{w.from.flow.backlog.At(i - w.started).At, true}
	case w.upstream == nil:
		return anyTime // its host puts one in as the last leaves
	default:
		m := w.upstream.arrival(i - w.offset)
		return moment{m.at.Plus(w.upstream.intake.Delay), m.known}
	}
}

// fctDue is when mayGrant lets the wire's next FCT go.
func (w *stream) fctDue(now spw.Time) moment {
	in := w.back
	owed := w.ungranted + fctChars*(len(w.fctTimes)+1) // characters allowed for, with this FCT
	due := moment{max(now, in.roomAt), true}
	if last := owed - maxCredit - 1; last >= in.arrived {
		due = later(due, in.arrival(last))
	}
	// The character that must have left the buffer is an earlier one, so it has arrived by then.
	switch last := owed - BufferChars - 1; {
	case last < in.taken, in.intake.Kind == Reads:
		return due
	case in.intake.Kind == Forwards && last <= in.firstMarker:
		return later(due, in.room(last))
	default:
		return never
	}
}

// arrival is when an N-Char is checked.
func (w *stream) arrival(i int) moment {
	if i < len(w.arrivals) {
		return moment{w.arrivals[i], true}
	}
	return moment{w.soonest(i).Plus(w.lag(i)), false}
}

// soonest bounds the start of an N-Char that is not yet timed, if the wire is about to time it.
func (w *stream) soonest(i int) spw.Time {
	if i >= w.end {
		return spw.Never
	}
	return max(w.free, w.due).Plus(spw.Time(i-len(w.arrivals)) * spw.DataBits * w.bit)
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
func (w *stream) room(i int) moment {
	out := w.onward
	switch ahead := i + out.offset - w.intake.Room; {
	case ahead < out.started:
		return anyTime
	case ahead < len(out.arrivals):
		return moment{out.arrivals[ahead] - out.charLag + 1, true}
	default:
		return moment{out.soonest(ahead).Plus(1), false}
	}
}

// lag, startOf and endOf are for an N-Char from started on. lag is the time from its
// start until it is checked.
func (w *stream) lag(i int) spw.Time {
	if i == w.lastMarker {
		return w.fctLag
	}
	return w.charLag
}

func (w *stream) startOf(i int) spw.Time { return w.arrivals[i] - w.lag(i) }

func (w *stream) endOf(i int) spw.Time { return w.arrivals[i] - w.delay - spw.CheckBits*w.bit }

func (w *stream) endOfFCT(i int) spw.Time { return w.fctTimes[i] - w.delay - spw.CheckBits*w.bit }

// startedBy is the number of the first N-Char, from started on, that starts at or after t.
func (w *stream) startedBy(t spw.Time) int {
	n := w.started + before(w.arrivals[w.started:], t+w.charLag)
	if n > w.lastMarker && w.lastMarker >= w.started && w.startOf(w.lastMarker) >= t {
		return w.lastMarker
	}
	return n
}

// before counts the ascending times that are earlier than t, which is mostly near their end.
func before(times []spw.Time, t spw.Time) int {
	n := len(times)
	if n == 0 || times[n-1] < t {
		return n
	}
	return searchBack(times, t)
}

func searchBack(times []spw.Time, t spw.Time) int {
	n, leap := len(times), 1
	for ; n >= leap && times[n-leap] >= t; leap *= 2 {
		n -= leap
	}
	for ; leap > 0; leap /= 2 {
		if n >= leap && times[n-leap] >= t {
			n -= leap
		}
	}
	return n
}
