package check

import (
	"github.com/spwemu/spwemu/internal/judge/stats"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/spw"
)

// Counts is what became of the packets that went one way. Once a run is judged,
// Sent is Received, Errored and Lost together.
type Counts struct {
	Sent, Received int64
	Errored        int64 // arrived with EEP, or with the wrong cargo
	Lost           int64
	// Of those, the ones that a watchdog spilled, that were left waiting, and
	// that arrived after a later one.
	Spilled, Stuck, Reordered int64
	Latency                   stats.Spans // from the start of the packet or, for a reply, of its command
}

// FlowTally is what became of one flow.
type FlowTally struct {
	Counts
	Unsent      int64
	Bytes       spw.Size // of cargo received whole, or of data that RMAP transferred
	First, Last spw.Time // the first send, and the last arrival of such bytes

	Replies  Counts
	Statuses map[rmap.Status]int64 // as the target found them
}

// stream is the packets of a flow, or their replies, with the open ones in the
// order sent.
type stream struct {
	*Counts
	flow            *flow
	from, to        spw.DeviceID
	oldest, newest  *parcel
	open, overtaken int
	receivers       map[spw.DeviceID]bool // made when a copy first arrives elsewhere
}

type flow struct {
	FlowTally
	spec      *model.Flow
	out, back stream
}

// parcel is a packet that is under way.
type parcel struct {
	stream       *stream
	older, newer *parcel
	origin       spw.Origin
	at           spw.Time
	start        spw.Endpoint
	size         spw.Size
	cargo        uint64
	hops         []spw.Event // at each router
	copies       int

	counted             bool // as received or errored
	blamed              bool
	adaptive, multicast bool
	spilled, overtaken  bool
	excused             bool // as it stood when it was overtaken
	rerouted            bool // by an entry that RMAP wrote
}

// packets is what the checker knows of traffic.
type packets struct {
	flows   []flow
	parcels map[spw.Origin]*parcel
	spare   []*parcel
	damage  damage
	waits   waits
	// unsure says that a stray packet may be one given up on, or a piece of one.
	unsure bool
}

// A packet that a fault has swallowed leaves no event. It is given up on once
// this many others of its stream are overtaken too, or open at all.
const (
	mostOvertaken = 1 << 10
	mostOpen      = 1 << 16
)

func newPackets(sc *model.Scenario) packets {
	p := packets{flows: make([]flow, len(sc.Traffic)), parcels: map[spw.Origin]*parcel{}, damage: newDamage(sc)}
	for i := range p.flows {
		f, spec := &p.flows[i], &sc.Traffic[i]
		f.spec = spec
		f.out = stream{Counts: &f.Counts, flow: f, from: spec.From, to: spec.To}
		f.back = stream{Counts: &f.Replies, flow: f, from: spec.To, to: spec.From}
	}
	return p
}

// Flows lists the tallies in the order of the scenario's traffic.
func (c *Checker) Flows() []*FlowTally {
	all := make([]*FlowTally, len(c.packets.flows))
	for i := range all {
		all[i] = &c.packets.flows[i].FlowTally
	}
	return all
}

// observePacket takes the events of packets. Those of babble find no parcel.
func (c *Checker) observePacket(e *spw.Event) {
	p := c.packets.parcels[e.Origin.Packet()]
	switch {
	case e.Kind == spw.PacketSent && e.Flow() != spw.NoFlow:
		f := &c.packets.flows[e.Flow()]
		if f.Sent == 0 {
			f.First = e.At
		}
		c.open(&f.out, e, e.Origin, e.Bytes())
	case p == nil && e.Kind == spw.PacketReceived:
		c.strayed(e)
	case p == nil:
	case e.Kind == spw.PacketEnded:
		p.cargo = e.Cargo()
	case e.Kind == spw.PacketSwitched:
		c.switched(p, e)
	case e.Kind == spw.PacketDiscarded:
		c.discarded(p, e)
	case e.Kind == spw.PacketReceived:
		c.received(p, e)
	case e.Kind == spw.CommandServed:
		c.served(p, e)
	case e.Kind == spw.ReplyReceived:
		c.replied(p, e)
	}
}

func (c *Checker) open(s *stream, e *spw.Event, origin spw.Origin, size spw.Size) {
	if s.open >= mostOpen {
		c.giveUp(s.oldest, e.At)
	}
	var p *parcel
	if n := len(c.packets.spare); n > 0 {
		p, c.packets.spare = c.packets.spare[n-1], c.packets.spare[:n-1]
	} else {
		p = new(parcel)
	}
	*p = parcel{stream: s, older: s.newest, origin: origin, at: e.At, start: e.Endpoint(), size: size, hops: p.hops[:0], copies: 1}
	if s.newest == nil {
		s.oldest = p
	} else {
		s.newest.newer = p
	}
	s.newest = p
	s.Sent++
	s.open++
	c.packets.parcels[origin] = p
}

// forget takes a settled packet off the record.
func (c *Checker) forget(p *parcel) {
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
	delete(c.packets.parcels, p.origin)
	c.packets.spare = append(c.packets.spare, p)
}

// PacketsOpen reports whether any packet may still be under way.
func (c *Checker) PacketsOpen() bool { return len(c.packets.parcels) > 0 }

// PacketTime is the most time that the packets under way, and their replies,
// need if they move one after another.
func (c *Checker) PacketTime() spw.Time {
	var bit, crossing spw.Time
	for _, l := range c.sc.Links {
		bit, crossing = max(bit, min(l.Rates[0], l.Rates[1]).BitTime()), crossing.Plus(2*l.Delay)
	}
	for i := range c.sc.Devices {
		crossing = crossing.Plus(c.sc.Devices[i].Delay).Plus(c.options[i].Watchdog)
	}
	// Twice a character with its share of FCTs, and the wait for its credit.
	const charBits, header = 24, 64
	perChar, total := float64(charBits*bit)+float64(crossing)/8, 0.0
	for _, p := range c.packets.parcels {
		total += float64(p.size + p.stream.flow.spec.Size + header + spw.Size(len(c.sc.Devices)))
	}
	return spw.Time(min(total*perChar, float64(spw.Never/4)))
}
