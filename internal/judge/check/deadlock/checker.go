// Package deadlock follows the chains of packets that are left waiting, and holds
// them to the rule deadlock. It imports network, violation, model and the vocabulary.
//
// It is the emulator's inside and not for import.
package deadlock

import (
	"iter"

	"github.com/spwemu/spwemu/internal/judge/check/network"
	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// Packet is what a chain of waits needs to know of a packet that is under way.
type Packet interface {
	Name() string
	Sent() spw.Time
	// Outputs yields the ports that it was given to, the latest first.
	Outputs() iter.Seq[spw.Endpoint]
	// GivenTo is the event that last gave it an output.
	GivenTo(out spw.Endpoint) spw.Event
}

// Traffic is the record of the packets under way.
type Traffic interface {
	Find(o spw.Origin) (Packet, bool)
	// Touched reports whether a fault or a change has been at a link, or at its ends.
	Touched(id model.LinkID) bool
	// Struck is the last time that one could have harmed a packet on it.
	Struck(id model.LinkID) spw.Time
}

// Checker knows who waits for whom when a run ends, as the machines report it.
type Checker struct {
	net     *network.State
	found   *violation.List
	packets Traffic

	stalled map[spw.DeviceID]spw.Event // the start of its last stall
	reports map[report]spw.Event
	ends    map[side]ending // of the chain from each side seen so far
	// Each cycle or stalled node is one deadlock, however many wait on it.
	deadlocks []waiter
	placeOf   map[side]int
	stranded  []waiter // before a link that never starts
}

// New makes the checker of one run's waits.
func New(net *network.State, found *violation.List, packets Traffic) *Checker {
	return &Checker{
		net: net, found: found, packets: packets, stalled: map[spw.DeviceID]spw.Event{},
		reports: map[report]spw.Event{}, ends: map[side]ending{}, placeOf: map[side]int{},
	}
}

// Observe takes a fault that fired, or a port's report of what it is left with.
func (c *Checker) Observe(e *spw.Event) {
	if e.Kind != spw.FaultFired {
		c.reports[report{e.Kind, e.Endpoint()}] = *e
	} else if kind := c.net.Faults[e.Fault()].Kind.Traits(); kind.StopsReading && !kind.Freezes {
		c.stalled[e.Device] = *e
	}
}

// Check reports whether a packet is left waiting, and notes what for. To wait on a hung
// device, or on a link that a fault keeps down or that RMAP rerouted it to, is an explained loss.
func (c *Checker) Check(p Packet, rerouted bool) (waiting bool) {
	from, held := c.heldAt(p)
	if !held {
		return false
	}
	w := waiter{p, from, c.chainEnd(from)}
	switch w.last.how {
	case notWaiting:
		return false
	case atHungDevice:
	case atDeadLink:
		if a, _ := c.net.Attachment(w.last.at.Endpoint); !c.packets.Touched(a.Link) && !w.last.babbled && !rerouted {
			c.stranded = append(c.stranded, w)
		}
	default:
		c.join(w)
	}
	return true
}

// Finish reports the deadlocks, once every packet has been checked.
func (c *Checker) Finish() {
	for _, w := range c.stranded {
		c.blame(model.PacketLost, w)
	}
	for _, w := range c.deadlocks {
		c.blame(model.Deadlock, w)
	}
}

// waiter is a packet that is left waiting, and the two ends of its chain of waits.
type waiter struct {
	packet Packet
	from   side
	last   ending
}

// join keeps the longest chain that leads to each deadlock.
func (c *Checker) join(w waiter) {
	end := w.last.at
	if w.last.how == atStalledNode {
		end.Port = 0
	} else {
		w.from = end
	}
	if i, known := c.placeOf[end]; !known {
		c.placeOf[end], c.deadlocks = len(c.deadlocks), append(c.deadlocks, w)
	} else if w.last.steps > c.deadlocks[i].last.steps {
		c.deadlocks[i] = w
	}
}

// Fresh is a checker of the same run that has had no reports, and adds to another list.
func (c *Checker) Fresh(found *violation.List) *Checker {
	fresh := New(c.net, found, c.packets)
	fresh.stalled = c.stalled
	return fresh
}

// FinishCycles reports only the cycles that no watchdog will break, and in which
// no wire has been taken since a time. Any other wait may yet end.
func (c *Checker) FinishCycles(since spw.Time) {
	for _, w := range c.deadlocks {
		var v violation.Violation
		if c.tellChain(&v, w.from, w.packet.Sent()); w.last.how == inCycle && v.At < since {
			if with, _ := c.watchdogs(v.Chain); with == 0 {
				c.blame(model.Deadlock, w)
			}
		}
	}
}
