package packet

import (
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// received holds a copy that has arrived to packet_misrouted, packet_corrupted
// and packet_reordered.
func (c *Checker) received(p *packet, e *spw.Event) {
	switch s := p.stream; {
	case e.Device == s.to, c.mayReceive(p, e.Device) && !p.multicast:
		c.reached(p, e)
	case c.mayReceive(p, e.Device):
		c.whole(p, e)
	case !p.rerouted:
		c.blame(model.PacketMisrouted, p, e, "went to "+c.net.Name(e.Device))
	}
	c.dropCopy(p, e.At)
}

// reached counts a packet that has come to the end of its way.
func (c *Checker) reached(p *packet, e *spw.Event) {
	s, whole := p.stream, c.whole(p, e)
	if p.counted {
		c.blame(model.PacketMisrouted, p, e, "arrived twice")
		return
	}
	p.counted = true
	c.countThrough(p, e.Bytes())
	if c.holders != nil {
		s.way = slices.AppendSeq(s.way[:0], p.Outputs())
		if p.end.Kind != spw.ReplyReceived && p.end.Kind != spw.CommandServed {
			p.end = *e
		}
	}
	if whole {
		s.Received++
		s.Latency.Add(e.At - p.origin.At)
		if p.origin.IsReply() && p.origin.At <= s.flow.timedOutTo {
			s.flow.LateReplies++
		}
		if s == &s.flow.out {
			c.checkLatency(p, e.At)
		}
	} else {
		s.Errored++
		c.noteLoss(&s.flow.losses, p, e.At)
	}
	if whole && s.flow.spec.RMAP == nil {
		p.carried(e.At)
	}
	c.checkOrder(p, e)
}
