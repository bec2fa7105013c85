package check

import (
	"fmt"
	"iter"
	"math/bits"
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// switched follows a packet through a router.
func (c *Checker) switched(p *parcel, e *spw.Event) {
	copies := bits.OnesCount32(uint32(e.Outputs()))
	p.hops, p.copies = append(p.hops, *e), p.copies+copies-1
	p.adaptive, p.multicast = p.adaptive || e.Adaptive(), p.multicast || copies > 1
	p.rerouted = p.rerouted || c.packets.damage.rewritten[entry{e.Device, e.Address()}]
	// Each logical address can pass each router once; a path byte passes one.
	spec, hops := p.stream.flow.spec, int(e.Origin.Hops())
	if most := c.routers*(1+len(spec.Addresses)) + len(spec.Path); hops > most && hops > most*(1+c.reroutesSince(p.at, e.At)) {
		if p.excused = p.rerouted; !p.rerouted {
			c.blamePacket(model.PacketMisrouted, p, e, "goes round a loop in the routes")
		}
		c.giveUp(p, e.At)
	}
}

// reroutesSince counts the changes to routers, each of which may have sent a
// packet under way back over the routers that it had passed.
func (c *Checker) reroutesSince(sent, now spw.Time) (n int) {
	for i := range c.sc.Changes {
		if change := &c.sc.Changes[i]; sent <= change.At && change.At <= now && c.sc.Devices[change.Device].Router {
			n++
		}
	}
	return n
}

// discarded follows what a router drops. A spill is only counted, and one that
// comes after the header has gone on leaves that copy to end in EEP.
func (c *Checker) discarded(p *parcel, e *spw.Event) {
	p.rerouted = p.rerouted || c.packets.damage.rewritten[entry{e.Device, e.Address()}]
	switch {
	case e.Discard() == spw.Watchdog:
		if !p.spilled {
			p.stream.Spilled++
		}
		p.spilled = true
		if slices.ContainsFunc(p.hops, func(h spw.Event) bool { return h.Endpoint() == e.Endpoint() && h.Origin.Hops() == e.Origin.Hops() }) {
			return
		}
	case p.rerouted:
	case e.Discard() == spw.NoRoute && e.Origin == e.Origin.OfAddress():
		c.blamePacket(model.PacketLost, p, e, fmt.Sprintf("was discarded by %s, which has no route for address %d", c.name(e.Device), e.Address()))
	case !c.excuses(p):
		c.blamePacket(model.PacketLost, p, e, "had no header left at "+c.name(e.Device))
	}
	c.dropCopy(p, e.At)
}

func (c *Checker) dropCopy(p *parcel, now spw.Time) {
	if p.copies--; p.copies == 0 {
		c.settle(p, now)
	}
}

// giveUp settles a packet that may yet turn up.
func (c *Checker) giveUp(p *parcel, now spw.Time) {
	c.packets.unsure = true
	c.settle(p, now)
}

// settle holds a packet that nothing more will come of to packet_lost.
func (c *Checker) settle(p *parcel, now spw.Time) {
	if !p.counted {
		p.stream.Lost++
		if !p.blamed && !p.rerouted && !c.excuses(p) {
			c.blamePacket(model.PacketLost, p, &spw.Event{At: now, Device: p.stream.to}, "never arrived, and no fault explains it")
		}
	}
	c.forget(p)
}

// checkPackets judges the packets that are left when the run ends. None is
// settled until the chains of waits, which name them, have been told.
func (c *Checker) checkPackets(end spw.Time) {
	for s := range c.packets.streams() {
		for p := s.oldest; p != nil; p = p.newer {
			c.checkWaiting(p)
		}
	}
	for _, j := range c.packets.waits.deadlocks {
		c.blameJam(model.Deadlock, j)
	}
	for s := range c.packets.streams() {
		for s.oldest != nil {
			c.settle(s.oldest, end)
		}
	}
}

func (p *packets) streams() iter.Seq[*stream] {
	return func(yield func(*stream) bool) {
		for i := range p.flows {
			if !yield(&p.flows[i].out) || !yield(&p.flows[i].back) {
				return
			}
		}
	}
}
