package packet

import (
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
		f.carried(e.At)
	}
	if reply := p.origin.RepliedBy(e.Device); e.Replies() && c.underWay[reply] == nil {
		c.open(&f.back, e, reply, f.spec.Size)
	}
}

func (c *Checker) replied(p *packet, e *spw.Event) {
	f := p.stream.flow
	if p.origin.IsReply() && e.Device == f.spec.From && rmap.Status(e.Status()) == rmap.Success && f.spec.RMAP.Operation != config.Write {
		f.carried(e.At)
	}
}

// timedOut counts a command that its initiator gave up on. Those of one flow
// time out in the order sent, so any reply to an earlier one is late too.
func (f *flow) timedOut(e *spw.Event) {
	f.TimedOut++
	f.timedOutTo = e.Origin.At
}
