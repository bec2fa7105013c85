package packet

import (
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// discarded follows what a router drops. A spill is only counted, and one that
// comes after the header has gone on leaves that copy to end in EEP.
func (c *Checker) discarded(p *packet, e *spw.Event) {
	p.rerouted = p.rerouted || c.damage.rewritten[entry{e.Device, e.Address()}]
	switch {
	case e.Discard().IsSpill():
		if !p.spilled {
			p.stream.Spilled++
		}
		p.spilled, p.spill = true, *e
		if slices.ContainsFunc(p.hops, func(h spw.Event) bool { return h.Endpoint() == e.Endpoint() && h.Origin.Hops() == e.Origin.Hops() }) {
			return
		}
	case p.rerouted:
	case e.Discard() == spw.NoRoute && e.Origin == e.Origin.OfAddress():
		c.blame(model.PacketLost, p, e, fmt.Sprintf("was discarded by %s, which has no route for address %d", c.net.Name(e.Device), e.Address()))
	case !c.excuses(p):
		c.blame(model.PacketLost, p, e, "had no header left at "+c.net.Name(e.Device))
	}
	if p.copies == 1 && !p.counted {
		p.end = *e
	}
	c.dropCopy(p, e.At)
}

func (c *Checker) dropCopy(p *packet, now spw.Time) {
	if p.copies--; p.copies == 0 {
		c.settle(p, now)
	}
}

// giveUp settles a packet that may yet turn up.
func (c *Checker) giveUp(p *packet, now spw.Time) {
	c.unsure = true
	c.settle(p, now)
}

// settle holds a packet that nothing more will come of to packet_lost.
func (c *Checker) settle(p *packet, now spw.Time) {
	if !p.counted {
		p.stream.Lost++
		c.noteLoss(&p.stream.flow.losses, p, c.lostAt(p, now))
		if !p.blamed && !p.rerouted && !c.excuses(p) {
			c.blame(model.PacketLost, p, &spw.Event{At: now, Device: p.stream.to}, "never arrived, and no fault explains it")
		}
		c.lone.check(c, p)
	}
	c.forget(p, now)
}

// lostAt is when a packet that is settled now was first known not to be coming.
func (c *Checker) lostAt(p *packet, now spw.Time) spw.Time {
	switch {
	case p.end.Kind != 0:
		return now
	case p.overtaken:
		return p.missedAt
	case len(p.hops) > 0 && p.hops[len(p.hops)-1].At > c.net.Duration:
		return now
	default:
		return min(now, c.net.Duration)
	}
}
