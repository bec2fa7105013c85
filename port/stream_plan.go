package port

import "github.com/spwemu/spwemu/internal/spw"

// shortRounds is how many rounds of a plan mostly reach the next step. More are made
// only for a long stretch.
const shortRounds = 3

// plan times the symbols that start by the group's next step, or by a limit.
//
// A wire goes as far as it can on what the others have timed, which is mostly further
// than that. It waits for a symbol that another wire is about to time, and otherwise
// supposes that none comes. If one does after all, it times its own again. The wire
// that is due first can never be wrong, so each round makes headway.
func (g *group) plan(limit spw.Time) {
	s := g.streams
	for round, nextTry := 0, shortRounds; ; round++ {
		floor, last := spw.Never, limit
		for _, w := range g.wires {
			floor, last = min(floor, w.due), min(last, w.step)
		}
		if g.last = last; floor > last {
			return
		}
		if round == nextTry { // tries in vain come ever more seldom
			nextTry += 1 + (round-shortRounds)/2
			g.repeat(floor)
		}
		g.round++
		advanced := 0
		for _, w := range g.wires {
			if w.due <= last {
				advanced += g.visit(w)
			}
		}
		if round < shortRounds {
			s.worth.spend(len(g.wires)/16 + advanced)
		}
	}
}

// visit advances a wire, once in a round, and after those upstream that are due.
func (g *group) visit(w *stream) (advanced int) {
	if w.round == g.round {
		return 0
	}
	w.round = g.round
	if up := w.upstream; up != nil && up.due <= g.last {
		advanced = g.visit(up)
	}
	w.advance(g.streams.now, g.streams.Until)
	return advanced + 1
}

// advance times a wire's next symbols by the rules of StepTransmitter.
func (w *stream) advance(now, until spw.Time) {
	fct, char := w.fctDue(now), w.charDue(now)
	for w.free > min(fct.at, char.at) && w.makeWay(fct, char) {
		fct, char = w.fctDue(now), w.charDue(now)
	}
	for {
		charAt := boundary(w.free, w.bit, char.at)
		switch {
		case fct.at <= charAt:
			if !fct.known {
				break
			}
			if at := boundary(w.free, w.bit, fct.at); at <= until {
				n := len(w.fctTimes)
				w.fctTimes = lengthen(w.fctTimes, n+1, mostFCTs)
				w.fctTimes[n], w.free = at+w.fctLag, at+spw.ControlBits*w.bit
				w.back.due = min(w.back.due, at+w.fctLag)
				fct = w.fctDue(now)
				continue
			}
		case char.known && charAt <= until:
			w.sendFrom(charAt, min(fct.at, until+1))
			if char = w.charDue(now); w.upstream == w.back { // the packet turns back, and makes its own room
				fct = w.fctDue(now)
			}
			continue
		}
		w.due = spw.Never
		if fct.known {
			w.due = boundary(w.free, w.bit, fct.at)
		}
		if char.known {
			w.due = min(w.due, charAt)
		}
		return
	}
}

// makeWay forgets the symbols that were timed in ignorance of the wire's next FCT or
// N-Char, and reports whether there were any.
func (w *stream) makeWay(fct, char moment) bool {
	if fct.known && fct.at < w.free {
		if n := w.startedBy(fct.at); n < len(w.arrivals) {
			w.dropChars(n)
			return true
		}
	}
	if !char.known || char.at >= w.free || len(w.fctTimes) == w.fctsSent {
		return false
	}
	chars, from := len(w.arrivals), char.at+w.fctLag
	if chars > 0 {
		from = max(from, w.arrivals[chars-1])
	}
	for n := max(w.fctsSent, before(w.fctTimes, from)); n < len(w.fctTimes); n++ {
		if boundary(w.freeAfter(chars, n), w.bit, char.at) < w.fctTimes[n]-w.fctLag {
			w.dropFCTs(n)
			return true
		}
	}
	return false
}

// sendFrom times the next N-Char, and the data after it that has credit in hand, is
// known to be ready and starts before stop. It tells the wires that wait for them.
func (w *stream) sendFrom(at, stop spw.Time) {
	i := len(w.arrivals)
	if i == w.lastMarker {
		w.arrivals = lengthen(w.arrivals, i+1, mostChars)
		w.arrivals[i], w.free = at+w.fctLag, at+spw.ControlBits*w.bit
	} else {
		w.sendData(at, stop)
	}
	arrives := w.arrivals[i]
	w.back.due = min(w.back.due, arrives)
	if out := w.onward; out != nil {
		out.due = min(out.due, arrives)
	}
	if up := w.upstream; up != nil {
		up.back.due = min(up.back.due, at+1)
	}
	if min(w.arrivalStep, w.sendStep) < len(w.arrivals) {
		w.findStep()
	}
}

func (w *stream) sendData(at, stop spw.Time) {
	i, span, lag := len(w.arrivals), spw.DataBits*w.bit, w.charLag
	fcts, up := w.back.fctTimes, w.upstream
	end := min(w.end, w.lastMarker, w.unpaid+fctChars*len(fcts))
	if up != nil {
		end = min(end, len(up.arrivals)+w.offset)
	}
	if i+1 < w.supplied {
		end = i + 1
	}
	arrivals := lengthen(w.arrivals, max(end, i+1), mostChars)
	free := at + span
	arrivals[i] = at + lag
timing:
	for i++; i < end; {
		// The characters of one FCT, or those that need none.
		last := min(end, w.unpaid)
		if i >= w.unpaid {
			fct := (i - w.unpaid) / fctChars
			if last = min(end, w.unpaid+fctChars*(fct+1)); fcts[fct] > free {
				break
			}
		}
		if up == nil {
			for ; i < last; i++ {
				if free >= stop {
					break timing
				}
				arrivals[i], free = free+lag, free+span
			}
			continue
		}
		for _, ready := range up.arrivals[i-w.offset : last-w.offset] {
			if at, ready = free, ready+up.intake.Delay; ready > at {
				at = boundary(free, w.bit, ready)
			}
			if at >= stop {
				break timing
			}
			arrivals[i], free = at+lag, at+span
			i++
		}
	}
	w.arrivals, w.free = arrivals[:i], free
}
