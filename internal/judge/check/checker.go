// Package check judges a run from its events. Each family of rules is a package
// below it: interrupt, timecode, link, packet and deadlock. They share network,
// the state of links and devices, and violation, the record of what was found.
// No machine or engine knows of any of them.
//
// It is the emulator's inside and not for import.
package check

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/judge/check/deadlock"
	"github.com/spwemu/spwemu/internal/judge/check/interrupt"
	"github.com/spwemu/spwemu/internal/judge/check/link"
	"github.com/spwemu/spwemu/internal/judge/check/network"
	"github.com/spwemu/spwemu/internal/judge/check/packet"
	"github.com/spwemu/spwemu/internal/judge/check/timecode"
	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
)

// What the families of rules find and count.
type (
	// Violation is a broken rule and how it came about.
	Violation = violation.Violation
	// Step is one line of a story.
	Step = violation.Step
	// Tally is what became of one identifier's raises.
	Tally = interrupt.Tally
	// FlowTally is what became of one flow.
	FlowTally = packet.FlowTally
	// Counts is what became of the packets that went one way.
	Counts = packet.Counts
)

// FlipSpan is the longest that one fault's flips take to show.
const FlipSpan = network.FlipSpan

// Checker passes each event to the families of rules that need it. They forget
// what is settled, so memory does not grow with the length of a run.
type Checker struct {
	net   *network.State
	found *violation.List

	interrupts *interrupt.Checker
	timeCodes  *timecode.Checker
	links      *link.Checker
	packets    *packet.Checker
	deadlocks  *deadlock.Checker
}

// New makes the checker of one run.
func New(sc *model.Scenario, plan *timing.Plan) *Checker {
	net := network.New(sc, plan)
	found := violation.NewList(net.Causes)
	c := &Checker{net: net, found: found, interrupts: interrupt.New(net, found), packets: packet.New(net, found)}
	c.timeCodes = timecode.New(net, found, c.interrupts)
	c.deadlocks = deadlock.New(net, found, c.packets)
	c.links = link.New(net, found, c.deadlocks)
	return c
}

// Observe holds a batch of events to the rules.
func (c *Checker) Observe(events []spw.Event) {
	for i := range events {
		e := &events[i]
		if c.interrupts.WaveDiedBefore(e.At) && !e.Kind.TraceOnly() { // a trace must not change a result
			c.interrupts.EndWaves(e.At)
		}
		switch e.Kind {
		case spw.ISRSet, spw.ISRCleared, spw.CodeRelayed:
			c.interrupts.ISRChanged(e)
		case spw.LinkStateEntered:
			if !c.net.StaysDown(e) {
				c.disturb(e)
			}
		case spw.InterruptSent, spw.InterruptRefused, spw.InterruptDelivered,
			spw.AckSent, spw.AckDelivered, spw.ISRTimeout, spw.CodeSwallowed, spw.FIFOOverflow, spw.ISRLeftSet:
			c.interrupts.Observe(e)
		case spw.Tick:
			c.timeCodes.Observe(e)
		case spw.PacketSent, spw.PacketEnded, spw.PacketSwitched, spw.PacketDiscarded, spw.PacketReceived,
			spw.CommandServed, spw.ReplyReceived, spw.CommandTimedOut,
			spw.PacketDue, spw.PacketsDropped, spw.PacketsLeftWaiting, spw.PacketsLeftUnsent:
			c.packets.Observe(e)
		case spw.InputLeftWaiting, spw.OutputLeftWaiting, spw.OutputLeftHeld, spw.BufferLeftFull:
			c.deadlocks.Observe(e)
		case spw.FaultFired:
			c.deadlocks.Observe(e)
			fallthrough
		case spw.RanWithoutFCT, spw.LinkErrorDetected, spw.FrameBroken, spw.PortSwitchedOff, spw.FaultEnded, spw.Reconfigured, spw.RegisterWritten:
			c.disturb(e)
		default:
		}
	}
}

// disturb takes an event that changes the network.
func (c *Checker) disturb(e *spw.Event) {
	c.packets.ObserveDamage(e)
	c.net.Observe(e)
	c.interrupts.Observe(e)
}

// Finish judges a run that has settled by end. A run that was cut short is
// judged only on what it has shown: call Violations without Finish.
func (c *Checker) Finish(end spw.Time) {
	c.interrupts.Finish(end)
	c.links.Finish(end)
	c.packets.Finish(end, c.deadlocks)
}

// Violations lists what has been found so far, earliest first, each with its whole story.
func (c *Checker) Violations() []Violation {
	found := c.found.Clone()
	c.packets.AddMisses(found)
	return found.All()
}

// SoFar is Violations for a run that goes on. It adds what would otherwise wait
// for Finish: losses past max_lost, packets that have waited at their source past
// a bound, and cycles of waits that can no longer end. For the last two it needs
// what the machines would report if the run ended now, and waits may be nil.
// It changes nothing in the checker.
func (c *Checker) SoFar(now spw.Time, waits []spw.Event) []Violation {
	found := c.found.Clone()
	c.interrupts.AddLosses(now, found)
	c.packets.AddMissesSoFar(now, waits, found)
	if len(waits) > 0 {
		cycles := c.deadlocks.Fresh(found)
		for i := range waits {
			cycles.Observe(&waits[i])
		}
		c.packets.CheckWaits(cycles)
		cycles.FinishCycles(now - c.packets.TimeNeeded())
	}
	return found.All()
}

// Tallies lists the declared identifiers, in the scenario's order.
func (c *Checker) Tallies() []*Tally { return c.interrupts.Tallies() }

// Flows lists the tallies in the order of the scenario's traffic.
func (c *Checker) Flows() []*FlowTally { return c.packets.Flows() }

// Routers lists, by device, the totals of the packets that passed.
func (c *Checker) Routers() []packet.Through { return c.packets.Routers() }

// Options is a device's options, as changes have left them.
func (c *Checker) Options(d spw.DeviceID) *config.Options { return c.net.Options[d] }
