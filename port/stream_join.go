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
		s.until = min(s.until, from.codes.firstReady(), to.line.quietUntil())
	}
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

// followWays reads each wire and links it to the next of its packet's way. That
// takes in the links which are at rest, but would not stay so.
func (s *Streams) followWays() {
	for _, w := range s.all[:s.count] {
		w.read()
	}
	for i := 0; i < s.count; i++ {
		w := s.all[i]
		if router, ok := w.fromHost.(StreamSwitch); ok && w.supplied > w.sent {
			s.reach(router.Feeder(w.from))
		}
		s.connect(w)
	}
	for _, w := range s.all[:s.count] {
		w.bound()
	}
}

// reach is the outgoing wire of a port, or nil if there is none that can be streamed.
func (s *Streams) reach(p *Port) *stream {
	if p == nil {
		return nil
	}
	if p.stream == nil && s.Reach != nil {
		if s.Reach(p.wiring.End); p.stream != nil {
			p.stream.read()
			p.stream.back.read()
		}
	}
	return p.stream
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

// connect finds out where a wire's data goes.
func (s *Streams) connect(w *stream) {
	if w.intake.Kind == Routes {
		s.route(w)
	}
	if w.intake.Kind != Forwards || w.onward != nil {
		return
	}
	switch port, out := w.intake.Output, s.reach(w.intake.Output); {
	case out != nil && out.upstream == nil && !port.Spilling() && !out.feeds(w):
		w.onward, out.upstream, out.offset = out, w, out.supplied-w.deleted
		if out.intake.Kind == Routes {
			s.connect(out) // its header may be known now
		}
	case port.Backlog() >= w.intake.Room:
		w.intake.Kind = Holds
	default:
		w.intake.Kind = NeedsStep
	}
}

// route asks a router what it will do with the wire's first character, if some
// queue holds that already.
func (s *Streams) route(w *stream) {
	holder, i, hops := w, 0, 0
	for i >= holder.supplied {
		if i, holder, hops = i-holder.offset, holder.upstream, hops+1; holder == nil || i > min(holder.firstMarker, holder.lastMarker) {
			return
		}
	}
	header := holder.held(i)
	if header.Origin = header.Origin.OnwardBy(hops); header.Symbol.Kind != spw.Data {
		return
	}
	w.intake = w.toHost.(StreamSwitch).Route(w.to, header)
	if w.routed = w.intake.Kind == Forwards; w.intake.Deletes {
		w.deleted = 1
	}
	if w.intake.Watchdog > 0 {
		s.until = min(s.until, s.start.Plus(w.intake.Watchdog))
	}
}

// held is a character that was in one of the wire's queues at the start.
func (w *stream) held(i int) Char {
	switch {
	case i < w.buffered:
		return *w.to.flow.received.At(i)
	case i < w.sent:
		return w.onCable[i-w.buffered]
	default:
		return *w.from.flow.backlog.At(i - w.sent)
	}
}

// feeds reports whether a wire's data goes on to another. Ways may form a ring,
// but each chain of wires needs a first one, so connect leaves the ring open.
func (w *stream) feeds(other *stream) bool {
	for w != nil && w != other {
		w = w.onward
	}
	return w != nil
}

// bound finds what the wire will be given, and how much of that it can send. A
// step is needed to send a character if the host then fetches one that no stream
// brings, or has more to do than to free an output.
func (w *stream) bound() {
	if w.end >= 0 {
		return
	}
	switch up := w.upstream; {
	case up != nil:
		up.bound()
		if w.end = max(w.supplied, up.limit+w.offset); up.firstMarker < up.limit {
			w.lastMarker = up.firstMarker + w.offset
			w.end = w.lastMarker + 1
		}
		w.limit = w.end
	case w.lastMarker != none:
		w.end, w.limit = w.supplied, w.lastMarker+1
	case w.supplied > w.sent && w.from.flow.sending:
		supply := min(w.fromHost.Supply(w.from), longestRun)
		w.end, w.limit = w.supplied+supply, w.sent+supply
	default:
		w.end, w.limit = w.supplied, w.sent
	}
	if w.lastMarker != none {
		if router, ok := w.fromHost.(StreamSwitch); !ok || !w.plain || router.Awaited(w.from) {
			w.limit = w.lastMarker
		}
	}
	if !w.plain && !w.from.flow.sending {
		w.limit = w.sent
	}
	w.firstMarker = min(w.firstMarker, w.lastMarker)
}
