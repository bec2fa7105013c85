package check

import (
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/routing"
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/spw"
)

// received holds a copy that has arrived to packet_misrouted, packet_corrupted
// and packet_reordered.
func (c *Checker) received(p *parcel, e *spw.Event) {
	switch s := p.stream; {
	case e.Device == s.to, c.mayReceive(p, e.Device) && !p.multicast:
		c.reached(p, e)
	case c.mayReceive(p, e.Device):
		c.whole(p, e)
	case !p.rerouted:
		c.blamePacket(model.PacketMisrouted, p, e, "went to "+c.name(e.Device))
	}
	c.dropCopy(p, e.At)
}

// reached counts a packet that has come to the end of its way.
func (c *Checker) reached(p *parcel, e *spw.Event) {
	s, whole := p.stream, c.whole(p, e)
	if p.counted {
		c.blamePacket(model.PacketMisrouted, p, e, "arrived twice")
		return
	}
	p.counted = true
	if whole {
		s.Received++
		s.Latency.Add(e.At - p.origin.At)
	} else {
		s.Errored++
	}
	if whole && s.flow.spec.RMAP == nil {
		s.flow.carried(e.At)
	}
	c.checkOrder(p, e)
}

func (f *flow) carried(now spw.Time) { f.Bytes, f.Last = f.Bytes+f.spec.Size, now }

// whole reports whether a copy is what was sent, and blames it if it should be.
func (c *Checker) whole(p *parcel, e *spw.Event) bool {
	switch {
	case e.End().Kind == spw.EEP:
		if !c.excuses(p) {
			c.blamePacket(model.PacketLost, p, e, "ended in EEP, and no fault explains it")
		}
	case e.Cargo() != p.cargo:
		c.packets.unsure = true
		c.blamePacket(model.PacketCorrupted, p, e, "arrived with EOP and the wrong cargo")
	default:
		return true
	}
	return false
}

// checkOrder notes the packets that this one has overtaken. Packets that had a
// choice of ways, or whose routes changed under them, are only counted.
func (c *Checker) checkOrder(p *parcel, e *spw.Event) {
	s := p.stream
	if p.overtaken {
		s.Reordered++
		if !p.adaptive && c.packets.damage.rerouted < p.at {
			c.blamePacket(model.PacketReordered, p, e, "arrived after a later one")
		}
		return
	}
	for q := p.older; q != nil && !q.overtaken; q = q.older {
		q.excused = c.excuses(q)
		q.overtaken, q.adaptive = true, q.adaptive || p.adaptive
		s.overtaken++
	}
	for s.overtaken > mostOvertaken {
		c.giveUp(s.oldest, e.At)
	}
}

// mayReceive reports whether the routes, at some stage, send the flow to a
// device as well as to its own target.
func (c *Checker) mayReceive(p *parcel, d spw.DeviceID) bool {
	s := p.stream
	if !p.adaptive && !p.multicast {
		return false
	}
	if s.receivers == nil {
		s.receivers = map[spw.DeviceID]bool{}
		if c.tables == nil {
			c.tables = routing.NewTables(&c.sc.Network)
		}
		receivers := (*routing.Tables).Receivers
		if p.origin.IsReply() {
			receivers = (*routing.Tables).ReplyReceivers
		}
		for stage := range len(c.sc.Changes) + 1 {
			all := receivers(c.tables.After(c.sc.Changes[:stage]), *s.flow.spec)
			for _, each := range all {
				s.receivers[each] = s.receivers[each] || slices.Contains(all, s.to)
			}
		}
	}
	return s.receivers[d]
}

// strayed judges a packet that is not on record. Babble is nobody's packet, and
// nor is a reply to a copy of a command.
func (c *Checker) strayed(e *spw.Event) {
	rule, what := model.PacketMisrouted, "one more copy of a packet from "+c.name(e.Origin.Source())
	switch {
	case e.End().Kind == spw.EEP || e.Origin.Cause() == spw.Babbled || e.Origin.Cause() == spw.Outside || e.Origin.IsReply():
		return
	case e.Origin.Cause() == spw.Forged:
		rule, what = model.PacketCorrupted, "a packet that nobody sent"
	case c.packets.unsure:
		return
	}
	c.violate(Violation{Rule: rule, At: e.At, Device: e.Device}, func(v *Violation) {
		v.Headline = fmt.Sprintf("%s received %s", c.name(e.Device), what)
		v.Story = append(c.disturbances(e.Origin.At, e.At), c.packetStep(e))
	})
}

// served counts a command's status, and puts its reply on record.
func (c *Checker) served(p *parcel, e *spw.Event) {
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
	if reply := p.origin.RepliedBy(e.Device); e.Replies() && c.packets.parcels[reply] == nil {
		c.open(&f.back, e, reply, f.spec.Size)
	}
}

func (c *Checker) replied(p *parcel, e *spw.Event) {
	f := p.stream.flow
	if p.origin.IsReply() && e.Device == f.spec.From && rmap.Status(e.Status()) == rmap.Success && f.spec.RMAP.Operation != config.Write {
		f.carried(e.At)
	}
}
