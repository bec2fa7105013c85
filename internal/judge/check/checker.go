// Package check judges a run from its events. It has a file for each rule, and
// tells the story of each violation. It imports model, timing, routing, flood
// and the vocabulary; no machine or engine knows of it.
//
// It is the emulator's inside and not for import.
package check

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/flood"
	"github.com/spwemu/spwemu/internal/plan/routing"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/ring"
	"github.com/spwemu/spwemu/internal/spw"
)

// Checker holds the rules. It forgets what is settled, so its memory does not
// grow with the length of a run.
type Checker struct {
	sc      *model.Scenario
	plan    *timing.Plan
	routers int
	options []*config.Options // by device, as they are now

	health   health
	ids      [spw.MostIDs]*identifier
	spreads  ring.Queue[*raise] // those whose waves may still be under way
	spare    []*raise
	reach    flood.Reach
	findings findings
	packets  packets
	tables   *routing.Tables // made when a multicast first needs them
}

// New makes the checker of one run.
func New(sc *model.Scenario, plan *timing.Plan) *Checker {
	c := &Checker{sc: sc, plan: plan, health: newHealth(sc), packets: newPackets(sc), options: make([]*config.Options, len(sc.Devices))}
	for i := range sc.Devices {
		c.options[i] = &sc.Devices[i].Options
		if sc.Devices[i].Router {
			c.routers++
		}
	}
	return c
}

// Observe holds a batch of events to the rules.
func (c *Checker) Observe(events []spw.Event) {
	for i := range events {
		e := &events[i]
		if c.spreads.Len() > 0 && (*c.spreads.Front()).spreadBy < e.At {
			c.endSpreads(e.At)
		}
		c.observe(e)
	}
}

func (c *Checker) observe(e *spw.Event) {
	switch e.Kind {
	case spw.ISRSet, spw.ISRCleared, spw.CodeRelayed:
		c.isrChanged(c.track(e), e)
	case spw.InterruptSent:
		c.raised(c.track(e), e)
	case spw.InterruptRefused:
		c.checkRefusals(c.identifier(e.Code.ID()), e)
	case spw.InterruptDelivered:
		c.delivered(c.track(e), e)
	case spw.AckSent:
		c.track(e)
	case spw.AckDelivered:
		c.acknowledged(c.track(e), e)
	case spw.ISRTimeout:
		c.timedOut(c.track(e), e)
	case spw.CodeSwallowed:
		w := c.track(e)
		w.upset, w.swallowed = e.At, e.At
	case spw.FIFOOverflow:
		c.overflowed(e)
	case spw.FrameBroken:
		c.health.observe(e)
	case spw.Tick:
		c.ticked(e)
	case spw.ISRLeftSet:
		w := c.identifier(e.Code.ID())
		w.leftSet = append(w.leftSet, e.Device)
	case spw.LinkStateEntered, spw.LinkErrorDetected, spw.PortSwitchedOff, spw.FaultEnded:
		c.noteDamage(e)
		c.health.observe(e)
	case spw.FaultFired:
		c.noteDamage(e)
		c.health.observe(e)
		if f := &c.sc.Faults[e.Index()]; f.Kind.Traits().Wipes || f.Kind == model.ISRFlip {
			c.wiped(e.Device)
		}
	case spw.PacketSent, spw.PacketEnded, spw.PacketSwitched, spw.PacketDiscarded, spw.PacketReceived, spw.CommandServed, spw.ReplyReceived:
		c.observePacket(e)
	case spw.RegisterWritten:
		c.registerWritten(e)
	case spw.InputLeftWaiting, spw.OutputLeftWaiting, spw.OutputLeftHeld, spw.BufferLeftFull:
		c.packets.waits.note(e)
	case spw.PacketsLeftUnsent:
		c.packets.flows[e.Flow()].Unsent = e.Count()
	case spw.Reconfigured:
		c.noteDamage(e)
		c.health.observe(e)
		if c.options[e.Device] = &c.sc.Changes[e.Index()].Options; c.options[e.Device].Off {
			c.wiped(e.Device)
		}
	}
}

// Finish judges a run that has settled by end. A run that was cut short is
// judged only on what it has shown: call Violations without Finish.
func (c *Checker) Finish(end spw.Time) {
	c.endSpreads(spw.Never)
	for _, w := range c.ids {
		if w != nil {
			c.closeRaises(w, spw.Never)
			c.checkLosses(w, end)
			c.checkCircling(w, end)
			c.checkStuckISR(w, end)
		}
	}
	c.checkStuckLinks(end)
	c.checkPackets(end)
}

func (c *Checker) name(d spw.DeviceID) string { return c.sc.Devices[d].Name }
