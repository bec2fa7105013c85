// Package packet holds the rules of packets, each in a file that is named for it,
// and counts what became of each flow. It imports deadlock, network, violation,
// model, routing, rmap and the vocabulary.
//
// It is the emulator's inside and not for import.
package packet

import (
	"github.com/spwemu/spwemu/internal/judge/check/deadlock"
	"github.com/spwemu/spwemu/internal/judge/check/network"
	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/plan/routing"
	"github.com/spwemu/spwemu/internal/spw"
)

// Checker follows each packet of each flow from its source to its end.
type Checker struct {
	net   *network.State
	found *violation.List

	flows    []flow
	underWay map[spw.Origin]*packet
	spare    []*packet
	damage   damage
	tables   *routing.Tables // made when a multicast first needs them
	// unsure says that a stray packet may be one given up on, or a piece of one.
	unsure bool
}

// New makes the checker of one run's packets.
func New(net *network.State, found *violation.List) *Checker {
	c := &Checker{net: net, found: found, flows: make([]flow, len(net.Traffic)), underWay: map[spw.Origin]*packet{}, damage: newDamage(net.Scenario)}
	for i := range c.flows {
		f, spec := &c.flows[i], &net.Traffic[i]
		f.spec, f.net = spec, net
		f.out = stream{Counts: &f.Counts, flow: f, from: spec.From, to: spec.To}
		f.back = stream{Counts: &f.Replies, flow: f, from: spec.To, to: spec.From}
	}
	return c
}

// Observe takes the events of packets. Babble is not on record.
func (c *Checker) Observe(e *spw.Event) {
	p := c.underWay[e.Origin.Packet()]
	switch {
	case e.Kind == spw.PacketSent && e.Flow() != spw.NoFlow:
		f := &c.flows[e.Flow()]
		if f.Sent == 0 {
			f.First = e.At
		}
		c.open(&f.out, e, e.Origin, e.Bytes())
	case e.Kind == spw.PacketsLeftUnsent:
		c.flows[e.Flow()].Unsent = e.Count()
	case e.Kind == spw.CommandTimedOut:
		c.flows[e.Flow()].timedOut(e)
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

// Finish judges the packets that are left when the run ends. None is settled
// until the chains of waits, which name them, have been told.
func (c *Checker) Finish(end spw.Time, waits *deadlock.Checker) {
	for s := range c.streams() {
		for p := s.oldest; p != nil; p = p.newer {
			if p.mayWait() && waits.Check(p, p.rerouted) {
				s.Stuck++
				p.blamed = true
			}
		}
	}
	waits.Finish()
	for i := range c.flows {
		if f := &c.flows[i]; f.Unsent > 0 {
			f.WhyUnsent = c.whyUnsent(f, waits)
		}
	}
	for s := range c.streams() {
		for s.oldest != nil {
			c.settle(s.oldest, end)
		}
	}
}

// TimeNeeded is the most time that the packets under way, and their replies,
// need if they move one after another.
func (c *Checker) TimeNeeded() spw.Time {
	var bit, crossing spw.Time
	for _, l := range c.net.Links {
		bit, crossing = max(bit, min(l.Rates[0], l.Rates[1]).BitTime()), crossing.Plus(2*l.Delay)
	}
	for i := range c.net.Devices {
		crossing = crossing.Plus(c.net.Devices[i].Delay).Plus(c.net.Options[i].Watchdog)
	}
	// Twice a character with its share of FCTs, and the wait for its credit.
	const charBits, header = 24, 64
	perChar, total := float64(charBits*bit)+float64(crossing)/8, 0.0
	for _, p := range c.underWay {
		total += float64(p.size + p.stream.flow.spec.Size + header + spw.Size(len(c.net.Devices)))
	}
	return spw.Time(min(total*perChar, float64(spw.Never/4)))
}

// CheckWaits shows every packet under way to a checker of waits, and changes nothing here.
func (c *Checker) CheckWaits(waits *deadlock.Checker) {
	for s := range c.streams() {
		for p := s.oldest; p != nil; p = p.newer {
			if p.mayWait() {
				waits.Check(p, p.rerouted)
			}
		}
	}
}

func (p *packet) mayWait() bool { return !p.counted && (!p.overtaken || p.adaptive) }
