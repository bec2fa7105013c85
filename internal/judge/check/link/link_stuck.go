// Package link holds the rule that links reach Run and stay there. It imports
// deadlock, network, violation, model, timing and the vocabulary.
//
// It is the emulator's inside and not for import.
package link

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/judge/check/deadlock"
	"github.com/spwemu/spwemu/internal/judge/check/network"
	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
)

// Checker holds links to their rule.
type Checker struct {
	net   *network.State
	found *violation.List
	waits *deadlock.Checker // knows which receive buffers are left full
}

// New makes the checker of one run's links.
func New(net *network.State, found *violation.List, waits *deadlock.Checker) *Checker {
	return &Checker{net, found, waits}
}

// Finish finds the links that nothing keeps from Run, but that are not
// there, or that still fall out of it with no fault ever near them.
func (c *Checker) Finish(end spw.Time) {
	for id, link := range c.net.Links {
		l, recovery := &c.net.Health[id], timing.Recovery(&c.net.Network, link)
		// After a fault, a full buffer may have an end enter and leave Run until it drains.
		flaps := !l.Touched && l.LeftRun > 0 && l.LeftRun.Plus(recovery) > end
		down := !l.Running() && (!l.Touched || l.QuietFrom.Plus(recovery) <= end)
		if !flaps && !down || !c.net.MeantToRun(model.LinkID(id)) || c.waits.BufferFull(link.Ends) {
			continue
		}
		c.found.Add(violation.Violation{Rule: model.LinkStuck, At: end, Device: link.Ends[0].Device}, func(v *violation.Violation) {
			v.Headline = fmt.Sprintf("link %s is not in Run, though no fault holds it", c.net.LinkName(model.LinkID(id)))
			if flaps {
				v.Headline = fmt.Sprintf("link %s keeps falling out of Run, though no fault touches it", c.net.LinkName(model.LinkID(id)))
			}
			for side, e := range link.Ends {
				v.Story = append(v.Story, violation.Remark(end, e.Device, fmt.Sprintf("has port %d in %s", e.Port, l.States[side])))
			}
			if trouble := timing.LinkTrouble(&c.net.Network, link); trouble != "" {
				v.Hints = []string{"the link " + trouble}
			}
		})
	}
}
