package nodecore

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// Source makes a node an Interrupt Source of one identifier.
type Source struct {
	ID        spw.ID
	Unack     bool
	Schedules []config.Cursor
}

type source struct {
	Source
	waiting controllerSet // those whose acknowledge or timeout the host waits for
	gapEnds spw.Time      // t_G
}

func (n *Node) source(id spw.ID) *source {
	if i := n.roles[id].source; i > 0 {
		return &n.sources[i-1]
	}
	return nil
}

// raiseDue makes the raises that the schedules hold for now, and returns the
// time of the next.
func (n *Node) raiseDue(now spw.Time) spw.Time {
	wake := spw.Never
	for i := range n.sources {
		s := &n.sources[i]
		for j := range s.Schedules {
			schedule := &s.Schedules[j]
			for n.due(now, s, schedule) <= now {
				schedule.Take()
				n.raise(now, s)
			}
			wake = min(wake, n.due(now, s, schedule))
		}
	}
	return wake
}

// due is the schedule's next turn. For ASAP that is the first moment at which
// the node would not refuse.
func (n *Node) due(now spw.Time, s *source, schedule *config.Cursor) spw.Time {
	if !schedule.ASAP() {
		return schedule.Due()
	}
	if s.waiting != 0 || !n.options.Support.Knows(spw.Interrupt) {
		return spw.Never
	}
	free := spw.Never
	for i := range n.controllers {
		c := &n.controllers[i]
		at := max(now, s.gapEnds, c.isr.GuardedUntil(s.ID))
		if c.refusal(at, spw.InterruptCode(s.ID)) == spw.NotRefused {
			free = min(free, at)
		}
	}
	return schedule.DueFrom(free)
}

// raise is the host's request for an Interrupt-Code (Spec 2.3.2a, 2.3.2b).
func (n *Node) raise(now spw.Time, s *source) {
	code, times := spw.InterruptCode(s.ID), &n.times[s.ID]
	able, why := n.ableToRaise(now, s)
	if able == 0 {
		n.record(now, spw.Event{Kind: spw.InterruptRefused, Code: code, Detail: uint8(why)})
		return
	}
	origin := spw.NewOrigin(now, n.setup.Device, spw.Genuine)
	n.record(now, spw.Event{Kind: spw.InterruptSent, Code: code, Origin: origin})
	for i := range n.controllers {
		switch c := &n.controllers[i]; {
		case able&c.mark == 0:
		case times.Timeout == 0 || c.noISR && s.Unack: // no timer, so the bit stays zero (Spec 2.4.2c)
			c.send(now, code, origin)
			s.gapEnds = now.Plus(max(times.SourceGap, spw.Nanosecond))
		default:
			c.issue(now, code, origin)
			s.waiting = able
		}
	}
}

// ableToRaise is the controllers that would send a raise now or, if none, why not.
func (n *Node) ableToRaise(now spw.Time, s *source) (able controllerSet, why spw.Refusal) {
	switch {
	case !n.options.Support.Knows(spw.Interrupt):
		return 0, spw.Unsupported
	case len(n.controllers) > 1 && s.waiting != 0:
		return 0, spw.ISRBusy // the host keeps its ISRs to one raise (Spec 2.2s)
	}
	for i := range n.controllers {
		c := &n.controllers[i]
		r := c.refusal(now, spw.InterruptCode(s.ID))
		if r == spw.NotRefused && (now < s.gapEnds && n.times[s.ID].Timeout > 0 || c.withholds(now, s)) {
			r = spw.TooSoon
		}
		if r == spw.NotRefused {
			able |= c.mark
		}
		why = max(why, r)
	}
	return able, why
}

// acknowledged tells a waiting host of an acknowledge, and starts t_G. With an
// ISR for each link, the host takes the first and drops the rest (Spec 2.2s).
func (n *Node) acknowledged(now spw.Time, c *controller, from spw.PortNumber, code spw.Code, origin spw.Origin) {
	s := n.source(code.ID())
	if s == nil {
		return
	}
	if s.waiting&c.mark != 0 {
		s.waiting = 0
		n.record(now, spw.Event{Kind: spw.AckDelivered, Port: from, Code: code, Origin: origin})
	}
	s.gapEnds = now.Plus(n.times[s.ID].SourceGap)
	n.setup.Alarm.WakeBy(s.gapEnds)
}

// timedOut follows an expired timer.
func (n *Node) timedOut(now spw.Time, c *controller, id spw.ID) {
	n.cancelAck(c, id)
	if s := n.endWait(now, c, id); s != nil && n.options.AckOnTimeout && !s.Unack && n.options.Support.Knows(spw.Ack) { // Report 2.1.2.1
		origin := spw.NewOrigin(now, n.setup.Device, spw.Expired)
		if c.send(now, spw.AckCode(id), origin) != 0 {
			n.record(now, spw.Event{Kind: spw.AckSent, Code: spw.AckCode(id), Origin: origin})
		}
	}
}

// endWait records a timeout, and returns the source that waited on that ISR, if
// one did. The host's wait ends with its last ISR's.
func (n *Node) endWait(now spw.Time, c *controller, id spw.ID) *source {
	s := n.source(id)
	if s == nil || s.waiting&c.mark == 0 {
		c.isr.TimedOut(now, id, false)
		return nil
	}
	s.waiting &^= c.mark
	s.gapEnds = now.Plus(n.times[id].SourceGap)
	c.isr.TimedOut(now, id, s.waiting == 0)
	return s
}
