// Package packet holds the rules of packets, each in a file that is named for it,
// and counts what became of each flow. It imports deadlock, network, violation,
// stats, model, routing, rmap, text and the vocabulary.
//
// It is the emulator's inside and not for import.
package packet

import (
	"github.com/spwemu/spwemu/internal/judge/check/deadlock"
	"github.com/spwemu/spwemu/internal/judge/check/network"
	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/model"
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
	lone     loneRuns
	tables   *routing.Tables // made when a multicast first needs them
	through  []Through       // by device
	// For the stories of requirements; nil in a run that has none on a flow.
	holders holders
	links   []linkRecord
	// unsure says that a stray packet may be one given up on, or a piece of one.
	unsure bool
}

// New makes the checker of one run's packets.
func New(net *network.State, found *violation.List) *Checker {
	c := &Checker{net: net, found: found, flows: make([]flow, len(net.Traffic)), underWay: map[spw.Origin]*packet{}, damage: newDamage(net.Scenario)}
	for i := range c.flows {
		f, spec := &c.flows[i], &net.Traffic[i]
		f.spec, f.net, f.flow, f.bounds = spec, net, f, model.Unbounded(i)
		f.out = stream{Counts: &f.Counts, flow: f, from: spec.From, to: spec.To}
		f.back = stream{Counts: &f.Replies, flow: f, from: spec.To, to: spec.From}
	}
	c.through = make([]Through, len(net.Devices))
	for _, b := range net.Expect.Traffic {
		c.flows[b.Flow].bounds, c.flows[b.Flow].bounded = b, true
	}
	if len(net.Expect.Traffic) > 0 {
		c.holders, c.links = holders{}, newLinkRecords(net.Scenario)
	}
	return c
}

// Observe takes the events of packets. Babble is not on record.
func (c *Checker) Observe(e *spw.Event) {
	p := c.underWay[e.Origin.Packet()]
	switch {
	case e.Kind == spw.PacketSent && e.Flow() != spw.NoFlow:
		c.sent(&c.flows[e.Flow()], e)
	case e.Kind == spw.PacketDue:
		c.flows[e.Flow()].next = *e
	case e.Kind == spw.PacketsDropped:
		c.dropped(&c.flows[e.Flow()], e)
	case e.Kind == spw.PacketsLeftWaiting:
		c.leftAtSource(&c.flows[e.Flow()], e)
	case e.Kind == spw.PacketsLeftUnsent:
		c.flows[e.Flow()].Unsent = e.Count()
	case e.Kind == spw.CommandTimedOut:
		c.timedOut(&c.flows[e.Flow()], e)
	case p == nil && e.Kind == spw.PacketReceived:
		c.strayed(e)
	case p == nil:
	case e.Kind == spw.PacketSent:
		c.started(p, e)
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
				c.leftInNetwork(p)
			}
		}
	}
	waits.Finish()
	for i := range c.flows {
		f := &c.flows[i]
		if f.Unsent > 0 {
			f.WhyUnsent = c.whyUnsent(f, waits)
		}
		c.checkWaiting(f)
		c.checkUnsent(f)
	}
	for s := range c.streams() {
		for s.oldest != nil {
			c.settle(s.oldest, end)
		}
	}
	for i := range c.flows {
		c.checkThroughput(&c.flows[i])
	}
}

// TimeNeeded is the most time that the packets under way, and their replies,
// need if they move one after another.
func (c *Checker) TimeNeeded() spw.Time {
	var bit, crossing, answer spw.Time
	for _, l := range c.net.Links {
		bit, crossing = max(bit, min(l.Rates[0], l.Rates[1]).BitTime()), crossing.Plus(2*l.Delay)
	}
	for i := range c.net.Devices {
		crossing = crossing.Plus(c.net.Devices[i].Delay).Plus(c.net.Options[i].Watchdog)
		if drain := c.net.Options[i].Drain; drain > 0 {
			bit = max(bit, drain.BitTime())
		}
		answer = max(answer, c.net.Options[i].Target.Delay)
	}
	// Twice a character with its share of FCTs, and the wait for its credit.
	const charBits, header = 24, 64
	perChar, total := float64(charBits*bit)+float64(crossing)/8, 0.0
	for _, p := range c.underWay {
		total += float64(p.size + p.data + header + spw.Size(len(c.net.Devices)))
	}
	return spw.Time(min(total*perChar+float64(answer)*float64(len(c.underWay)), float64(spw.Never/4)))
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

func (p *packet) mayWait() bool { return !p.counted && !p.gone() }
