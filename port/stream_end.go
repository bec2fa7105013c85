package port

import (
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

// Flow leaves every link to single steps, as it is just before until or the first
// step that any needs, and returns that time. It closes what Join has left open.
func (s *Streams) Flow(until spw.Time) spw.Time {
	if s.IsOpen() {
		s.Until = until - 1
		s.Close(spw.Never)
	}
	for _, g := range s.groups {
		for _, w := range g.wires {
			until = min(until, w.step)
		}
	}
	s.now, s.arrivedBy, s.receiver = until, until, nil
	s.endAll()
	return until
}

// Leave leaves the links of a device to single steps.
func (s *Streams) Leave(d spw.DeviceID) {
	for s.Has(d) {
		s.end(s.devices[d][0].group)
	}
}

// leaveStream comes before the port is asked for anything but N-Chars and FCTs.
func (p *Port) leaveStream() {
	if p.stream != nil { // mostly it is not, so the rest is kept out of line
		p.stream.group.cut()
	}
}

func (g *group) cut() {
	g.streams.worth.cutAt = g.streams.now
	g.streams.end(g)
}

func (s *Streams) endAll() {
	for len(s.groups) > 0 {
		s.end(s.groups[len(s.groups)-1])
	}
}

// end leaves a group's ports and cables as single steps would have by now.
func (s *Streams) end(g *group) {
	for _, w := range g.wires {
		if !w.senderOpen {
			s.catchUpSender(w)
		}
	}
	for _, w := range g.wires {
		if !w.receiverOpen {
			s.catchUpReceiver(w)
		}
	}
	for _, w := range g.wires {
		w.fillCable()
	}
	for _, w := range g.wires {
		p, d := w.from, &s.devices[w.from.wiring.End.Device]
		i := slices.Index(*d, w)
		*d, p.stream = slices.Delete(*d, i, i+1), nil
		s.worth.spend(wireCost + (len(w.arrivals)-w.started)/timedPerUnit)
		p.flow.mustBeSound()
		p.tx.due = p.tx.boundary(max(p.nextReady(), s.now))
		p.wiring.Transmitter.WakeBy(p.tx.due)
		if p.line.queue.Len() > 0 {
			p.wiring.Receiver.WakeBy(p.line.queue.Front().checked())
		}
		if p.line.damage != nil {
			p.wiring.Receiver.WakeBy(s.now)
		}
	}
	s.worth.wires -= len(g.wires)
	inGroup := func(w *stream) bool { return w.group == g }
	s.senders, s.receivers = slices.DeleteFunc(s.senders, inGroup), slices.DeleteFunc(s.receivers, inGroup)
	s.forget(g)
}

func (s *Streams) forget(g *group) {
	i := slices.Index(s.groups, g)
	s.groups, s.spare = slices.Delete(s.groups, i, i+1), append(s.spare, g)
	if g.stale {
		i = slices.Index(s.stale, g)
		s.stale = slices.Delete(s.stale, i, i+1)
	}
}

// lookBack is how many symbols that are checked already still matter to a wire: the
// last, and the parity of the one before it.
const lookBack = 2

// fillCable leaves on the cable the symbols that have started and are not yet checked.
func (w *stream) fillCable() {
	l, tx, was := &w.to.line, &w.from.tx, w.joined
	for range min(w.arrived, was.started) - was.arrived + min(w.fctsHeard, was.fctsSent) {
		l.advance()
	}
	if w.arrived > was.arrived {
		c := w.chars.char(w.arrived - 1)
		w.to.flow.receiving, w.to.flow.lastIn = c.Symbol.Kind == spw.Data, c.Origin
	}
	i, j := max(was.started, w.arrived-lookBack), max(was.fctsSent, w.fctsHeard-lookBack)
	for i < w.started || j < w.fctsSent {
		c, checked := Char{Symbol: spw.Symbol{Kind: spw.FCT}}, j < w.fctsHeard
		if j == w.fctsSent || i < w.started && w.arrivals[i] < w.fctTimes[j] {
			c, checked = w.chars.char(i), i < w.arrived
			c.At, i = w.arrivals[i], i+1
		} else {
			c.At, j = w.fctTimes[j], j+1
		}
		signal := tx.signal(c.At-w.delay-spw.Time(c.Symbol.Bits()+spw.CheckBits)*w.bit, c.Symbol, c.Origin)
		tx.begin(signal, c.Symbol)
		if signal.At += w.delay; checked {
			l.current = signal
		} else {
			l.queue.Push(signal)
		}
	}
}
