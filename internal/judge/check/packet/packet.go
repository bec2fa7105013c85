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
	due, started spw.Time  // a reply is due with its command, and has not started at 0
	size         spw.Size
	data         spw.Size // the cargo, or what an RMAP command transfers
	cargo        spw.Cargo
	hops         []spw.Event // at each router
	copies       int
	command      *command  // of an RMAP flow
	try          int       // of that command, from 1
	end, spill   spw.Event // for the stories of requirements; their Kind is 0 until they come
	missedAt     spw.Time  // when it was overtaken

	counted             bool // as received or errored
	blamed              bool
	adaptive, multicast bool
	spilled, overtaken  bool
	otherWay            bool // than the one that overtook it took
	stuck               bool
	excused             bool // as it stood when it was overtaken
	rerouted            bool // by an entry that RMAP wrote
}

// A packet that a fault has swallowed leaves no event. It is given up on once
// this many others of its stream are overtaken too, or open at all.
const (
	mostOvertaken = 1 << 10
	mostOpen      = 1 << 16
)

func (c *Checker) open(s *stream, e *spw.Event, origin spw.Origin, size spw.Size) *packet {
	if s.open >= mostOpen {
		c.giveUp(s.oldest, e.At)
	}
	var p *packet
	if n := len(c.spare); n > 0 {
		p, c.spare = c.spare[n-1], c.spare[:n-1]
	} else {
		p = new(packet)
	}
	*p = packet{stream: s, older: s.newest, origin: origin, began: *e, size: size, data: size, hops: p.hops[:0], copies: 1}
	if s.newest == nil {
		s.oldest = p
	} else {
		s.newest.newer = p
	}
	s.newest = p
	s.Sent++
	s.open++
	c.underWay[origin] = p
	return p
}

// forget takes a settled packet off the record.
func (c *Checker) forget(p *packet, now spw.Time) {
	s := p.stream
	if c.holders != nil {
		c.holders.release(p, now)
	}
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
	if p.older, p.newer = nil, nil; p.command == nil || !s.flow.bounded { // or its command keeps it
		c.spare = append(c.spare, p)
	}
}

// sent puts a flow's packet on record.
func (c *Checker) sent(f *flow, e *spw.Event) {
	if f.Sent == 0 {
		f.First = e.At
	}
	p, due := c.open(&f.out, e, e.Origin, e.Bytes()), &f.next
	p.due, f.port = e.At, e.Port
	if due.Kind != 0 {
		p.due = due.Due()
	}
	if f.spec.RMAP != nil {
		if p.data = f.spec.Size; due.Kind != 0 {
			p.data = due.Bytes()
		}
		c.try(p, due.IsRetry())
	}
	*due = spw.Event{}
	c.started(p, e)
}

func (c *Checker) started(p *packet, e *spw.Event) {
	if p.started = e.At; c.holders != nil {
		c.holders.take(e.Endpoint(), p, e.At)
	}
}

// countOnce reports whether a packet's latency is still to be counted, and takes it that it will be.
func (p *packet) countOnce() bool {
	if p.command == nil {
		return true
	}
	first := !p.command.arrived
	p.command.arrived = true
	return first
}

// carried counts a packet's data as delivered, once for all the tries of a command.
func (p *packet) carried(now spw.Time) {
	if m := p.command; m != nil {
		if m.carried {
			return
		}
		m.carried = true
	}
	f := p.stream.flow
	f.Bytes, f.Last = f.Bytes+p.data, now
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
