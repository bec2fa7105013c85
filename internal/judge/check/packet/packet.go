package packet

import (
	"iter"
	"slices"

	"github.com/spwemu/spwemu/internal/judge/check/deadlock"
	"github.com/spwemu/spwemu/internal/spw"
)

// packet is a packet that is under way.
type packet struct {
	stream       *stream
	older, newer *packet
	origin       spw.Origin
	began        spw.Event // its PacketSent or, for a reply, its CommandServed
	size         spw.Size
	cargo        spw.Cargo
	hops         []spw.Event // at each router
	copies       int

	counted             bool // as received or errored
	blamed              bool
	adaptive, multicast bool
	spilled, overtaken  bool
	excused             bool // as it stood when it was overtaken
	rerouted            bool // by an entry that RMAP wrote
}

// A packet that a fault has swallowed leaves no event. It is given up on once
// this many others of its stream are overtaken too, or open at all.
const (
	mostOvertaken = 1 << 10
	mostOpen      = 1 << 16
)

func (c *Checker) open(s *stream, e *spw.Event, origin spw.Origin, size spw.Size) {
	if s.open >= mostOpen {
		c.giveUp(s.oldest, e.At)
	}
	var p *packet
	if n := len(c.spare); n > 0 {
		p, c.spare = c.spare[n-1], c.spare[:n-1]
	} else {
		p = new(packet)
	}
	*p = packet{stream: s, older: s.newest, origin: origin, began: *e, size: size, hops: p.hops[:0], copies: 1}
	if s.newest == nil {
		s.oldest = p
	} else {
		s.newest.newer = p
	}
	s.newest = p
	s.Sent++
	s.open++
	c.underWay[origin] = p
}

// forget takes a settled packet off the record.
func (c *Checker) forget(p *packet) {
	s := p.stream
	if p.older == nil {
		s.oldest = p.newer
	} else {
		p.older.newer = p.newer
	}
	if p.newer == nil {
		s.newest = p.older
	} else {
		p.newer.older = p.older
	}
	if s.open--; p.overtaken {
		s.overtaken--
	}
	delete(c.underWay, p.origin)
	c.spare = append(c.spare, p)
}

// Find is the packet that a character belongs to, if it is on record.
func (c *Checker) Find(o spw.Origin) (deadlock.Packet, bool) {
	p, known := c.underWay[o.Packet()]
	return p, known
}

// Sent is when the packet started.
func (p *packet) Sent() spw.Time { return p.began.At }

// Outputs yields the ports that a packet was given to, the latest first.
func (p *packet) Outputs() iter.Seq[spw.Endpoint] {
	return func(yield func(spw.Endpoint) bool) {
		for i := len(p.hops) - 1; i >= 0; i-- {
			for port := range p.hops[i].Outputs().All() {
				if !yield(spw.Endpoint{Device: p.hops[i].Device, Port: port}) {
					return
				}
			}
		}
		yield(p.began.Endpoint())
	}
}

// GivenTo is the event that last gave the packet an output.
func (p *packet) GivenTo(out spw.Endpoint) spw.Event {
	for _, hop := range slices.Backward(p.hops) {
		if hop.Device == out.Device && hop.Outputs().Has(out.Port) {
			return hop
		}
	}
	return p.began
}
