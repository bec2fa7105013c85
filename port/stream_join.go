package port

import (
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

// shortestSpan is how many bits must lie before Until, for a link to be worth taking in.
const shortestSpan = 3 * spw.DataBits

// Wants reports whether a port that is about to step should offer its link to Join.
func (s *Streams) Wants(p *Port, now spw.Time) bool {
	if !p.Running() || p.codes.Len() > 0 {
		return false
	}
	// Beside other streams a single step costs more, so there any N-Char or FCT will do.
	if p.charReady() > now && (!s.Has(p.wiring.End.Device) || !p.mayGrant() && p.line.count(spw.Broadcast) == p.line.queue.Len()) {
		return false
	}
	return s.Until-now >= shortestSpan*p.tx.bit
}

// Join takes a link in if it carries only N-Chars and FCTs. That opens both hosts.
func (s *Streams) Join(ends [2]*Port, hosts [2]StreamHost, delay spw.Time) {
	a, b := ends[0], ends[1]
	plain := !a.wiring.Log.Trace && a.frames == nil && b.frames == nil
	if !plain && !a.flow.sending && !b.flow.sending || !s.onlyCharsAndFCTs(a, b, plain) || !s.onlyCharsAndFCTs(b, a, plain) {
		s.worth.spend(1)
		return
	}
	for _, p := range ends {
		for int(p.wiring.End.Device) >= len(s.devices) {
			s.devices = append(s.devices, nil)
		}
		if p.ownStream == nil {
			p.ownStream = new(stream)
		}
		s.Open(p.wiring.End.Device)
	}
	g := s.newGroup()
	for i, from := range ends {
		w, to := from.ownStream, ends[1-i]
		*w = stream{
			from: from, to: to, fromHost: hosts[i], toHost: hosts[1-i], back: to.ownStream, group: g, plain: plain, delay: delay,
			arrivals: w.arrivals[:0], fctTimes: w.fctTimes[:0], markers: w.markers[:0], chars: w.chars.emptied(),
		}
		w.router, _ = hosts[i].(StreamSwitch)
		w.read()
		w.senderOpen, w.receiverOpen = true, true
		s.senders, s.receivers, g.wires = append(s.senders, w), append(s.receivers, w), append(g.wires, w)
		d := &s.devices[from.wiring.End.Device]
		*d = append(*d, w)
		from.stream, from.tx.due = w, 0 // so that offer does nothing
	}
	for _, w := range g.wires {
		w.unpaid, w.ungranted = w.started+w.from.flow.credit, w.back.arrived+w.from.flow.granted-fctChars*w.fctsSent
	}
	s.worth.wires += 2
	s.replan(g)
}

func (s *Streams) newGroup() *group {
	if len(s.spare) == 0 {
		s.spare = append(s.spare, new(group))
	}
	g := s.spare[len(s.spare)-1]
	*g = group{streams: s, wires: g.wires[:0]}
	s.spare, s.groups = s.spare[:len(s.spare)-1], append(s.groups, g)
	s.stale = slices.Grow(s.stale, len(s.groups))
	return g
}

// onlyCharsAndFCTs reports whether a wire is in Run with nothing else on it or waiting
// for it, and its two ends agree on the credit.
func (s *Streams) onlyCharsAndFCTs(from, to *Port, markers bool) bool {
	l := &to.line
	switch {
	case !from.Running(), from.owesNULL(), from.codes.Len() > 0, from.codesOnly != nil, from.frames != nil && !from.frames.AtRest():
		return false
	case l.bitwise, l.owed, l.unsteadyAt != spw.Never, l.quietUntil()-s.now < shortestSpan*from.tx.bit:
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

// read notes what is in the wire's buffer and on its cable.
func (w *stream) read() {
	w.bit, w.free, w.step = w.from.tx.bit, w.from.tx.free, spw.Never
	w.charLag, w.fctLag = w.delay+(spw.DataBits+spw.CheckBits)*w.bit, w.delay+(spw.ControlBits+spw.CheckBits)*w.bit
	for i := range w.to.Received() {
		w.readChar(w.to.flow.received.At(i))
	}
	w.arrived = len(w.arrivals)
	for cable, i := &w.to.line.queue, 0; i < cable.Len(); i++ {
		if signal := cable.At(i); signal.Symbol().Kind == spw.FCT {
			w.fctTimes = append(w.fctTimes, signal.checked())
		} else {
			w.readChar(&Char{At: signal.checked(), Origin: signal.Origin, Symbol: signal.Symbol()})
		}
	}
	w.started, w.fctsSent = len(w.arrivals), len(w.fctTimes)
	w.sendTerms = sendTerms{supplied: w.started, end: w.started, lastMarker: none, sendStep: none}
	w.joined.arrived, w.joined.started, w.joined.fctsSent = w.arrived, w.started, w.fctsSent
}

func (w *stream) readChar(c *Char) {
	if c.Symbol.Kind != spw.Data {
		w.markers = append(w.markers, len(w.arrivals))
	}
	w.arrivals = append(w.arrivals, c.At)
	w.chars.addChar(c)
}
