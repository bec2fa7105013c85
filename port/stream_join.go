package port

import (
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

// Join takes a link in if it carries only N-Chars and FCTs. Its ports' own steps
// then set no limit.
func (s *Streams) Join(ends [2]*Port, hosts [2]StreamHost, delay spw.Time) {
	a, b := ends[0], ends[1]
	plain := !a.wiring.Log.Trace && a.frames == nil && b.frames == nil
	if !onlyCharsAndFCTs(a, b, plain) || !onlyCharsAndFCTs(b, a, plain) {
		return
	}
	for len(s.all) < s.count+2 {
		s.all = append(s.all, new(stream))
	}
	pair := s.all[s.count : s.count+2]
	s.count, s.work.Joined, s.bit = s.count+2, s.work.Joined+2, min(s.bit, a.tx.bit, b.tx.bit)
	for i, w := range pair {
		from, to := ends[i], ends[1-i]
		w.from, w.to, w.fromHost, w.toHost, w.back = from, to, hosts[i], hosts[1-i], pair[1-i]
		w.plain, w.bit, w.delay, w.upstream, w.onward, w.intake = plain, from.tx.bit, delay, nil, nil, Intake{}
		w.end = -1
		from.stream = w
		s.until = min(s.until, from.codes.firstReady(), to.line.quietUntil(), w.packetEndsBy())
	}
}

// packetEndsBy is when a node will need a step for the end of a packet, if a glance
// shows that to be soon. It spares the plan of a span that is too short; and since a
// span may end at any time, it need not be right.
func (w *stream) packetEndsBy() spw.Time {
	const soon = 3 // characters
	at := spw.Never
	if _, node := w.fromHost.(StreamEnd); node && w.from.Backlog() > 0 {
		if left := w.fromHost.Supply(w.from); left < min(soon, w.from.flow.credit) {
			at = w.from.tx.due.Plus(spw.Time(left) * spw.DataBits * w.bit)
		}
	}
	if _, node := w.toHost.(StreamEnd); node {
		for cable, i := &w.to.line.queue, 0; i < cable.Len(); i++ {
			if signal := cable.At(i); signal.Symbol().EndsPacket() {
				return min(at, signal.checked())
			}
		}
	}
	return at
}

// Streaming reports whether the port's link has been taken in.
func (p *Port) Streaming() bool { return p.stream != nil }

// onlyCharsAndFCTs reports whether a wire is in Run with nothing else on it, and its
// two ends agree on the credit.
func onlyCharsAndFCTs(from, to *Port, markers bool) bool {
	l := &to.line
	if !from.Running() || from.owesNULL() || l.bitwise || l.owed || l.unsteadyAt != spw.Never || from.frames != nil && !from.frames.AtRest() {
		return false
	}
	chars := 0
	for i := range l.queue.Len() {
		switch s := l.queue.At(i).Symbol(); {
		case s.Kind == spw.Data, markers && s.EndsPacket():
			chars++
		case s.Kind != spw.FCT:
			return false
		}
	}
	return from.flow.credit+chars+fctChars*from.line.count(spw.FCT) == to.flow.granted
}

// read notes what is on the wire and at its ends.
func (w *stream) read() {
	w.charLag, w.fctLag = w.delay+(spw.DataBits+spw.CheckBits)*w.bit, w.delay+(spw.ControlBits+spw.CheckBits)*w.bit
	w.credit, w.granted, w.free = w.from.flow.credit, w.from.flow.granted, w.from.tx.free
	w.routed, w.deleted, w.heard, w.nextChar, w.nextFCT = false, 0, 0, 0, 0
	buffer, cable, backlog := &w.to.flow.received, &w.to.line.queue, &w.from.flow.backlog
	w.readBuffer()
	arrivals, fctTimes, onCable := w.arrivals, w.fctTimes[:0], w.onCable[:0]
	for i := range cable.Len() {
		signal := cable.At(i)
		symbol := signal.Symbol()
		if symbol.Kind == spw.FCT {
			fctTimes = append(fctTimes, signal.checked())
			continue
		}
		if symbol.Kind != spw.Data {
			w.firstMarker = min(w.firstMarker, len(arrivals))
		}
		arrivals, onCable = append(arrivals, signal.checked()), append(onCable, Char{Origin: signal.Origin, Symbol: symbol})
	}
	w.arrivals, w.fctTimes, w.onCable = arrivals, fctTimes, onCable
	w.buffered, w.sent, w.oldFCTs = buffer.Len(), len(arrivals), len(fctTimes)
	w.supplied, w.lastMarker = w.sent+backlog.Len(), none
	if n := backlog.Len(); n > 0 && backlog.At(n-1).Symbol.Kind != spw.Data { // hosts put nothing behind a marker
		w.lastMarker = w.supplied - 1
	}
	if w.plain || w.to.flow.receiving {
		w.intake = w.toHost.Intake(w.to)
	}
}

func (w *stream) readBuffer() {
	buffer := &w.to.flow.received
	w.arrivals, w.firstMarker = slices.Grow(w.arrivals[:0], buffer.Len())[:buffer.Len()], none
	if buffer.Len() == 0 {
		return
	}
	done := 0
	for _, half := range buffer.Halves() {
		arrivals := w.arrivals[done:][:len(half)]
		for i := range half {
			if arrivals[i] = half[i].At; half[i].Symbol.Kind != spw.Data && w.firstMarker == none {
				w.firstMarker = done + i
			}
		}
		done += len(half)
	}
}
