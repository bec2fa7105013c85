package interrupt

import (
	"github.com/spwemu/spwemu/internal/judge/check/network"
	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/judge/stats"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/ring"
	"github.com/spwemu/spwemu/internal/spw"
)

// Tally is what became of one identifier's raises.
type Tally struct {
	ID      spw.ID
	Refused [spw.Hung + 1]int64 // by reason
	Sent    int64
	// Delivered counts each handler apart. Redundant is those among them that came
	// by the second link of a node with an ISR for each, or with none.
	Delivered, Redundant   int64
	Acknowledged, TimedOut int64
	// Lost counts each handler that missed a raise; Merged, each that took it
	// together with another raise in un-acknowledgement mode.
	Lost, Merged int64
	Latency      stats.Spans
}

// Refusals counts the raises that were refused, for any reason.
func (t *Tally) Refusals() (n int64) {
	for _, count := range t.Refused {
		n += count
	}
	return n
}

// identifier is what the checker knows of one Interrupt Identifier.
type identifier struct {
	Tally
	net      *network.State
	use      model.Interrupt // empty for one that the scenario does not declare
	deadline model.Deadline
	handlers map[spw.DeviceID]int // their places in use.Handlers

	raises ring.Queue[*raise]    // the open ones, and a few before them
	trail  ring.Queue[spw.Event] // the latest events, for stories
	bits   []isrBit              // by device
	set    int                   // of those

	firstUse  spw.Time         // faults before it left nothing in any ISR
	upset     spw.Time         // when an ISR last did other than follow a true wave
	swallowed spw.Time         // when T_ISRchange last kept a code out
	circling  spw.Event        // the last relay of a code that had been round a loop
	loopStory []violation.Step // of how it began
	looped    bool
	retimed   bool // RMAP has written one of its timers, so the plan no longer bounds them
	leftSet   []spw.DeviceID

	// The loss that passed max_lost.
	lastLoss      spw.Origin
	lastLossStory []violation.Step
}

// isrBit is one device's bit, and the waves that last set and cleared it.
type isrBit struct {
	last    [2]spw.Origin // of interrupts, then of acknowledges
	seen    [2]bool
	set     int32 // in how many of the device's ISRs
	changed spw.Time
}

func (c *Checker) identifier(id spw.ID) *identifier {
	if w := c.ids[id]; w != nil {
		return w
	}
	return c.newIdentifier(id)
}

func (c *Checker) newIdentifier(id spw.ID) *identifier {
	w := &identifier{
		Tally: Tally{ID: id}, net: c.net, deadline: model.Deadline{MaxLatency: spw.Never, MaxLost: -1, MaxRefused: -1},
		handlers: map[spw.DeviceID]int{}, bits: make([]isrBit, len(c.net.Devices)),
		firstUse: spw.Never, upset: -spw.Never, swallowed: -spw.Never,
	}
	for _, use := range c.net.Interrupts {
		if use.ID == id {
			w.use = use
		}
	}
	for i, h := range w.use.Handlers {
		w.handlers[h] = i
	}
	for _, d := range c.net.Expect.Deadlines {
		if d.ID == id {
			w.deadline = d
		}
	}
	c.ids[id] = w
	return w
}

// track adds an event to the trail of its identifier, which holds about two
// raises with their acknowledges.
func (c *Checker) track(e *spw.Event) *identifier {
	w := c.identifier(e.ID())
	if w.trail.Len() >= 4*len(w.bits)+16 {
		*w.trail.Renew() = *e
		return w
	}
	*w.trail.Add() = *e
	w.firstUse = min(w.firstUse, e.At)
	return w
}

// ISRChanged follows a bit, and passes a router's relays to their rules.
func (c *Checker) ISRChanged(e *spw.Event) {
	w := c.track(e)
	bit := &w.bits[e.Device]
	switch set := e.Kind == spw.ISRSet; {
	case set && (bit.set == 0 || c.net.Options[e.Device].PerLinkISR):
		bit.set++
		w.set++
	case !set && bit.set > 0:
		bit.set--
		w.set--
	}
	bit.changed = e.At
	if e.Change() != spw.ByCode || e.Origin.Cause() != spw.Genuine {
		w.upset = e.At
	}
	if e.Origin.Cause() != spw.Genuine {
		w.firstUse = 0 // the fault behind a false code came before its first event
	}
	if e.Change() == spw.ByCode && c.routers[e.Device] {
		c.relayed(w, bit, e)
	}
}

// Tallies lists the declared identifiers, in the scenario's order.
func (c *Checker) Tallies() []*Tally {
	all := make([]*Tally, len(c.net.Interrupts))
	for i, use := range c.net.Interrupts {
		all[i] = &c.identifier(use.ID).Tally
	}
	return all
}
