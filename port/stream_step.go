package port

import "github.com/spwemu/spwemu/internal/spw"

// Begin says that a step of a core or of a transmitter comes. Whatever has been
// checked by now has arrived.
func (s *Streams) Begin(now spw.Time) { s.now, s.arrivedBy, s.receiver = now, now+1, nil }

// BeginReceiver says that a receiver's step comes.
func (s *Streams) BeginReceiver(now spw.Time, p *Port) { s.now, s.arrivedBy, s.receiver = now, now, p }

// StepReceiver is the port's, on a device that Streams has. It may leave that open.
func (s *Streams) StepReceiver(p *Port) spw.Time {
	if p.stream != nil {
		w, quiet := p.stream.back, p.line.quietUntil()
		switch due := min(w.arrivalDue(), quiet); {
		case due > s.now:
			return due
		case quiet > s.now && w.hasRoom(w.arrived) && (w.plain || p.flow.receiving):
			s.openForStep(w.group, p, w.onward != nil || w.intake.Kind == Routes, w, w.onward)
			w.arrived++
			s.fetch(w, w.arrived)
			c := w.chars.char(w.arrived - 1)
			c.At = s.now
			p.gotChar(s.now, c)
			return quiet
		}
		s.openAndEnd(p)
	}
	s.Open(p.wiring.End.Device)
	return p.StepReceiver(s.now)
}

// StepTransmitter is the same for the port's transmitter.
func (s *Streams) StepTransmitter(p *Port) spw.Time {
	if w := p.stream; w != nil {
		switch due := w.sendDue(); {
		case due > s.now:
			return due
		case w.hasRoom(w.sendStep+1) && (w.plain || p.flow.sending && w.sendStep != w.lastMarker):
			s.openForStep(w.group, p, w.upstream != nil || w.router != nil && w.lastMarker != none, w.upstream, w)
			s.start(w, w.started+1)
			p.host.CharsLeft(s.now, p)
			return spw.Never
		}
		s.openAndEnd(p)
	}
	s.Open(p.wiring.End.Device)
	return p.StepTransmitter(s.now)
}

func (w *stream) hasRoom(chars int) bool { return chars < mostChars && len(w.chars.runs) < mostRuns }

// openForStep opens what the host may touch in a step that the plan has asked for: all
// its ports, or in a router only one packet's input and output, either of which may be nil.
func (s *Streams) openForStep(g *group, p *Port, onePacket bool, in, out *stream) {
	s.work.Steps++
	s.replan(g)
	if !onePacket {
		s.Open(p.wiring.End.Device)
		return
	}
	if out != nil {
		s.openSender(out)
	}
	if in != nil {
		s.openReceiver(in)
	}
}

func (s *Streams) openAndEnd(p *Port) {
	s.Open(p.wiring.End.Device)
	s.end(p.stream.group)
}

func (w *stream) findStep() { w.step, w.booked = min(w.arrivalDue(), w.sendDue()), false }

// arrivalDue and sendDue are the next steps of a wire's two ports, as far as it is timed.
func (w *stream) arrivalDue() spw.Time {
	if w.arrivalStep < len(w.arrivals) {
		return w.arrivals[w.arrivalStep]
	}
	return spw.Never
}

func (w *stream) sendDue() spw.Time {
	if w.sendStep < len(w.arrivals) {
		return w.startOf(w.sendStep)
	}
	return spw.Never
}

// IsOpen reports whether Close has work to do.
func (s *Streams) IsOpen() bool { return len(s.senders)+len(s.receivers) > 0 }

// Close ends a step: it takes up what the open hosts have changed, and asks for the next
// steps. It may be told when an open host's core will step, which spares timing
// what that would change.
func (s *Streams) Close(coreDue spw.Time) {
	s.worth.spend(2 + len(s.senders) + len(s.receivers))
	s.takeUp()
	for _, g := range s.stale {
		g.plan(min(s.Until, coreDue))
		g.stale, g.early = false, g.last == coreDue
		g.book()
	}
	s.senders, s.receivers, s.stale = s.senders[:0], s.receivers[:0], s.stale[:0]
	if s.worth.spent() {
		s.endAll()
	}
}

// replan has a group planned again as the step ends.
func (s *Streams) replan(g *group) {
	if !g.stale {
		g.stale, s.stale = true, append(s.stale, g)
	}
}

// book asks for the steps of the last instant that is timed.
func (g *group) book() {
	for _, w := range g.wires {
		if w.step > g.last || w.booked {
			continue
		}
		w.booked = true
		if w.arrivalDue() == w.step {
			w.to.wiring.Receiver.WakeBy(w.step)
		}
		if w.sendDue() == w.step {
			w.from.wiring.Transmitter.WakeBy(w.step)
		}
	}
}
