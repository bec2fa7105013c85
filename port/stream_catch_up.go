package port

import "github.com/spwemu/spwemu/internal/spw"

// Open leaves a device's ports and its host as single steps would have by now.
func (s *Streams) Open(d spw.DeviceID) {
	for _, w := range s.devices[d] {
		s.openSender(w)
	}
	for _, w := range s.devices[d] {
		s.openReceiver(w.back)
	}
}

func (s *Streams) openSender(w *stream) {
	if !w.senderOpen {
		w.senderOpen, s.senders = true, append(s.senders, w)
		s.catchUpSender(w)
	}
}

func (s *Streams) openReceiver(w *stream) {
	if !w.receiverOpen {
		w.receiverOpen, s.receivers = true, append(s.receivers, w)
		s.catchUpReceiver(w)
	}
}

// checkedBy is the time before which a port has checked its symbols. Those of
// this instant count if its receiver comes before the present step.
func (s *Streams) checkedBy(p *Port) spw.Time {
	if r := s.receiver; r != nil && r.wiring.End.Device == p.wiring.End.Device && p.number < r.number {
		return s.now + 1
	}
	return s.arrivedBy
}

// catchUpSender does the sums of the port at a wire's start, and refills its backlog
// unless a router does.
func (s *Streams) catchUpSender(w *stream) {
	p, back := w.from, w.back
	started := w.startedBy(s.now)
	if started > w.sendStep {
		panic("port: a stream has sent a character that needed a step")
	}
	if heard := before(back.fctTimes, s.checkedBy(p)); heard > back.fctsHeard {
		w.countBlocked(started, heard)
		p.flow.credit += fctChars * (heard - back.fctsHeard)
		back.fctsHeard = heard
	}
	if started == w.started {
		return
	}
	held, given := w.supplied-w.started, w.end > w.supplied
	s.count(started - w.started)
	s.start(w, started)
	switch {
	case w.upstream != nil:
	case given:
		s.chars = w.fromHost.Give(p, s.chars[:0], started+held-w.supplied)
		for _, c := range s.chars {
			p.flow.backlog.Push(c)
		}
		w.supplied = started + held
	default:
		w.tellIfFreed()
	}
}

// start takes the characters before end out of a wire's backlog, as sendChar does.
func (s *Streams) start(w *stream, end int) {
	s.fetch(w, end)
	p, last := w.from, end-1
	p.flow.backlog.DropMany(min(end, w.supplied) - w.started)
	p.flow.credit -= end - w.started
	p.flow.sending, p.flow.moved = last != w.lastMarker, w.startOf(last)
	p.flow.lastEnd = w.endOf(last)
	p.tx.busy += spw.Time(last-w.started)*spw.DataBits*w.bit + p.flow.lastEnd - p.flow.moved
	if last == w.lastMarker {
		w.markers = append(w.markers, last)
	}
	w.started, w.supplied = end, max(end, w.supplied)
}

// countBlocked adds up the waits for credit that FCTs have ended, as gotFCT does.
func (w *stream) countBlocked(started, heard int) {
	f, i, last := &w.from.flow, w.unpaid+fctChars*w.back.fctsHeard, min(started, w.end-1)
	for _, at := range w.back.fctTimes[w.back.fctsHeard:heard] {
		if i > last {
			return
		}
		lastEnd := f.lastEnd
		if i > w.started {
			lastEnd = w.endOf(i - 1)
		}
		if at > lastEnd && lastEnd != 0 {
			if ready := w.ready(i); ready.known {
				f.blocked += max(0, at-max(ready.at, lastEnd))
			}
		}
		i += fctChars
	}
}

// catchUpReceiver gives the port at a wire's end what has arrived, and its host what
// it has taken. The output that it feeds must have caught up.
func (s *Streams) catchUpReceiver(w *stream) {
	s.countGrants(w.back)
	arrived, taken, out := max(w.arrived, before(w.arrivals, s.checkedBy(w.to))), w.taken, w.onward
	switch {
	case arrived > w.arrivalStep:
		panic("port: a stream has delivered a character that needed a step")
	case out != nil:
		taken = min(arrived, w.firstMarker+1, out.started+w.intake.Room-out.offset)
	case arrived == w.arrived:
		return
	case w.intake.Kind == Reads:
		taken = arrived
	}
	s.fetch(w, arrived)
	f := &w.to.flow
	f.granted -= arrived - w.arrived
	f.received.DropMany(min(taken, w.arrived) - w.taken)
	w.queue(&f.received, max(taken, w.arrived), arrived, false)
	if out != nil {
		s.forward(w, taken)
	} else if taken > w.taken {
		s.hand(w, w.taken, taken)
	}
	w.arrived, w.taken = arrived, taken
}

// countGrants counts the FCTs that have started on a wire.
func (s *Streams) countGrants(w *stream) {
	if n := before(w.fctTimes, s.now+w.fctLag) - w.fctsSent; n > 0 {
		w.from.flow.granted += fctChars * n
		w.from.tx.busy += spw.Time(n) * spw.ControlBits * w.bit
		w.fctsSent += n
		s.count(n)
	}
}

// forward refills the backlog of the output that a wire feeds, and tells the router.
func (s *Streams) forward(w *stream, taken int) {
	out := w.onward
	w.queue(&out.from.flow.backlog, out.supplied-out.offset, taken, true)
	out.supplied = taken + out.offset
	moved := out.from.flow.moved
	if taken > w.taken {
		moved = max(moved, w.arrivals[taken-1])
	}
	out.router.Forwarded(w.to, min(taken, w.firstMarker)-w.taken, taken > w.firstMarker, moved)
	out.tellIfFreed()
}

func (w *stream) tellIfFreed() {
	if w.started > w.lastMarker {
		w.router.Freed(w.from)
	}
}

// count notes symbols that have needed no step.
func (s *Streams) count(symbols int) {
	s.work.Symbols += symbols
	s.worth.gain(symbols * s.StepCost)
}
