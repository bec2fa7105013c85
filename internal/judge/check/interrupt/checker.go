// Package interrupt holds the rules of distributed interrupts, each in a file that
// is named for it. It imports network, violation, model, flood and the vocabulary.
//
// It is the emulator's inside and not for import.
package interrupt

import (
	"github.com/spwemu/spwemu/internal/judge/check/network"
	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/flood"
	"github.com/spwemu/spwemu/internal/ring"
	"github.com/spwemu/spwemu/internal/spw"
)

// Checker follows each identifier's raises and the waves that they start.
type Checker struct {
	net     *network.State
	found   *violation.List
	routers []bool // by device; a large network's model.Devices do not fit the cache

	ids       [spw.MostIDs]*identifier
	spreads   ring.Queue[*raise] // those whose waves may still be under way
	firstDies spw.Time           // the first of them
	spare     []*raise
	reach     flood.Reach
}

// New makes the checker of one run's interrupts.
func New(net *network.State, found *violation.List) *Checker {
	c := &Checker{net: net, found: found, firstDies: spw.Never}
	for i := range net.Devices {
		c.routers = append(c.routers, net.Devices[i].Router)
	}
	return c
}

// WaveDiedBefore reports whether EndWaves has anything to do.
func (c *Checker) WaveDiedBefore(now spw.Time) bool { return c.firstDies < now }

// noteSpreads follows a change to spreads.
func (c *Checker) noteSpreads() {
	if c.firstDies = spw.Never; c.spreads.Len() > 0 {
		c.firstDies = (*c.spreads.Front()).spreadBy
	}
}

// Observe takes an event of a code that ISRChanged does not, or a fault, change or register write.
func (c *Checker) Observe(e *spw.Event) {
	switch e.Kind {
	case spw.InterruptSent:
		c.raised(c.track(e), e)
	case spw.InterruptRefused:
		c.checkRefusals(c.identifier(e.ID()), e)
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
	case spw.ISRLeftSet:
		w := c.identifier(e.ID())
		w.leftSet = append(w.leftSet, e.Device)
	case spw.FaultFired:
		if kind := c.net.Faults[e.Fault()].Kind; kind.Traits().Wipes || kind == model.ISRFlip {
			c.wiped(e.Device)
		}
	case spw.Reconfigured:
		if c.net.Options[e.Device].Off {
			c.wiped(e.Device)
		}
	case spw.RegisterWritten:
		if e.Setting() == spw.TimerSetting {
			c.identifier(e.Timer()).retimed = true
		} else if e.Setting() == spw.ResetSetting {
			c.wiped(e.Device)
		}
	default:
	}
}

// Finish judges the raises and bits that are left when the run has settled.
func (c *Checker) Finish(end spw.Time) {
	c.EndWaves(spw.Never)
	for _, w := range c.ids {
		if w != nil {
			c.closeRaises(w, spw.Never)
			c.checkLosses(w, end, c.found)
			c.checkCircling(w, end)
			c.checkStuckISR(w, end)
		}
	}
}

// Story tells what became of an identifier between two times.
func (c *Checker) Story(id spw.ID, from, to spw.Time) []violation.Step {
	return c.identifier(id).story(from, to)
}
