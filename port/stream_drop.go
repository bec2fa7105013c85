package port

import "github.com/spwemu/spwemu/internal/spw"

// dropChars forgets the time of a wire's n-th N-Char, and whatever follows from it.
func (w *stream) dropChars(n int) {
	if n < len(w.arrivals) {
		w.drop(n, before(w.fctTimes, w.arrivals[n]))
	}
}

// dropFCTs is the same for its n-th FCT.
func (w *stream) dropFCTs(n int) {
	if n < len(w.fctTimes) {
		w.drop(before(w.arrivals, w.fctTimes[n]), n)
	}
}

func (w *stream) drop(chars, fcts int) {
	hadChars, hadFCTs := len(w.arrivals), len(w.fctTimes)
	w.keep(chars, fcts)
	if fcts < hadFCTs {
		w.back.dropChars(w.back.unpaid + fctChars*fcts)
	}
	if chars == hadChars {
		return
	}
	w.back.dropFCTs(w.back.fctPast(chars + maxCredit))
	if out := w.onward; out != nil {
		out.dropChars(chars + out.offset)
	}
	if up := w.upstream; up != nil {
		up.back.dropFCTs(up.back.fctPast(chars - w.offset + up.intake.Room + BufferChars))
	}
}

// keep cuts the wire's own times down to so many symbols.
func (w *stream) keep(chars, fcts int) {
	if chars < w.started || fcts < w.fctsSent {
		panic("port: a stream takes back a symbol that has started")
	}
	w.arrivals, w.fctTimes, w.free = w.arrivals[:chars], w.fctTimes[:fcts], w.freeAfter(chars, fcts)
	w.due = min(w.due, w.free)
	w.findStep()
}

// freeAfter is when so many of the wire's symbols are out.
func (w *stream) freeAfter(chars, fcts int) spw.Time {
	free := w.from.tx.free
	if chars > w.joined.started {
		free = w.endOf(chars - 1)
	}
	if fcts > 0 {
		free = max(free, w.endOfFCT(fcts-1))
	}
	return free
}

// fctPast is the number of the wire's first FCT that lets more than so many N-Chars
// come back, and that has not started.
func (w *stream) fctPast(chars int) int {
	return max(w.fctsSent, (chars-w.ungranted)/fctChars)
}

// dropOutdatedChars forgets what the host at a wire's start has made untrue. What it has
// only added, the plan makes way for.
func (w *stream) dropOutdatedChars() {
	was, sound := &w.sentBefore, w.end
	if w.upstream != was.upstream || w.offset != was.offset {
		sound = min(sound, was.supplied)
	}
	if w.lastMarker != was.lastMarker {
		if sound = min(sound, w.lastMarker); was.lastMarker >= w.started {
			sound = min(sound, was.lastMarker)
		}
	}
	w.dropChars(sound)
	if w.end != was.end || w.supplied != was.supplied || w.lastMarker != was.lastMarker {
		w.due = 0
	}
}

// dropOutdatedFCTs is the same for the host at its end.
func (w *stream) dropOutdatedFCTs() {
	was := &w.receivedBefore
	if w.intake != was.intake && (w.intake.takes() || was.intake.takes()) || w.taken != was.taken {
		if w.intake != was.intake || w.intake.Kind != Reads {
			w.back.dropFCTs(w.back.fctPast(was.taken + BufferChars))
		}
		w.back.due = 0
	}
}
