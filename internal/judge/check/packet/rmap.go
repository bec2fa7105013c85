package packet

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/spw"
)

// served counts a command's status, and puts its reply on record.
func (c *Checker) served(p *packet, e *spw.Event) {
	f, status := p.stream.flow, rmap.Status(e.Status())
	if f.spec.RMAP == nil || p.origin.IsReply() || e.Device != f.spec.To {
		return
	}
	if f.Statuses == nil {
		f.Statuses = map[rmap.Status]int64{}
	}
	f.Statuses[status]++
	if status == rmap.Success && f.spec.RMAP.Operation == config.Write {
		p.carried(e.At)
	}
	if !f.spec.AwaitsReplies() {
		if f.Ended++; status != rmap.Success {
			p.end = *e
			c.refused(p, e)
		}
	}
	if origin := p.origin.RepliedBy(e.Device); e.Replies() && c.underWay[origin] == nil {
		reply := c.open(&f.back, e, origin, p.data)
		reply.join(p.command)
		reply.try = p.try
	}
}

// replied ends the command that a reply answers, unless its try has timed out.
func (c *Checker) replied(p *packet, e *spw.Event) {
	f, m, status := p.stream.flow, p.command, rmap.Status(e.Status())
	if !p.origin.IsReply() || e.Device != f.spec.From {
		return
	}
	if status == rmap.Success && f.spec.RMAP.Operation != config.Write {
		p.carried(e.At)
	}
	p.end = *e
	switch {
	case m == f.command && m.awaited && m.latest.At == p.origin.At:
		f.endCommand(e.At)
		c.checkRoundTrip(f, m, e.At)
		if status != rmap.Success {
			c.refused(p, e)
		}
	case m.abandoned:
		m.abandoned = false
		c.checkRoundTrip(f, m, e.At)
	}
}

// timedOut counts a try that its initiator gave up on. Those of one flow time
// out in the order sent, so any reply to an earlier one is late too.
func (c *Checker) timedOut(f *flow, e *spw.Event) {
	f.TimedOut++
	if e.NotStarted() {
		c.notStarted(f, e)
	} else {
		f.timedOutTo = e.Origin.At
	}
	m := f.command
	if m == nil {
		return
	}
	if m.awaited = false; f.bounded {
		m.timeouts = keepEnds(m.timeouts, timeout{*e, m.tries})
	}
	if !e.WillRetry() {
		m.abandoned = true
		f.endCommand(e.At)
		c.fail(f, m, e.At, func() string { return c.whyUnanswered(m, e) })
	}
}

func (c *Checker) refused(p *packet, e *spw.Event) {
	c.fail(p.stream.flow, p.command, e.At, func() string { return "refused with " + rmap.Status(e.Status()).String() })
}

// whyRefused says what in a command its target would not take.
func (c *Checker) whyRefused(reply *packet, status rmap.Status) string {
	spec := reply.stream.flow.spec
	target, sent := c.net.Options[spec.To].Target, spec.RMAP
	switch {
	case status == rmap.InvalidKey:
		return fmt.Sprintf("its key is %d, and the target's is %d", sent.Key, target.Key)
	case status == rmap.NotAuthorised && c.net.Devices[spec.To].Router:
		return fmt.Sprintf("no register at %#x takes it", sent.Address)
	case status == rmap.NotAuthorised:
		return fmt.Sprintf("it asks for %d bytes at %#x, and the memory is %d bytes at %#x", reply.data, sent.Address, target.Size, target.Base)
	case status == rmap.VerifyBufferOverrun:
		return "its data do not fit the buffer in which they are verified"
	case status == rmap.EEP, status == rmap.EarlyEOP, status == rmap.InvalidDataCRC, status == rmap.TooMuchData:
		return "it was damaged on its way"
	default:
		return "the target does not take such a command"
	}
}
