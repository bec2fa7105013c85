package check

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
)

// Recovery is time enough for a link that nothing holds down to reach Run: it
// may have to see out a failed start before a good one.
func Recovery(l model.Link) spw.Time {
	const attempt = spw.ErrorResetTime + spw.ErrorWaitTime + 2*spw.StartTimeout
	return 3 * (attempt + 2*l.Delay)
}

// checkStuckISR finds the bits that have outlived every timer.
func (c *Checker) checkStuckISR(w *identifier, end spw.Time) {
	for _, d := range w.leftSet {
		since := w.bits[d].changed
		if since.Plus(c.plan.Longest) >= end || w.retimed {
			continue
		}
		c.violate(Violation{Rule: model.StuckISR, At: end, Device: d, IDs: spw.Only(w.ID)}, func(v *Violation) {
			v.Headline = fmt.Sprintf("bit %d of the ISR of %s is still set, long after every timeout", w.ID, c.name(d))
			v.Story = append(c.storyAt(w, d, since, since), Step{end, d, "still has the bit set"})
			if c.plan.Table(d, c.options[d].Timing)[w.ID].Timeout == 0 {
				v.Hints = []string{fmt.Sprintf("%s has node_timeout: off, so nothing clears a bit that an upset has set", c.name(d))}
			}
		})
	}
}

// checkStuckLinks finds the links that nothing keeps from Run, but that are not
// there, or that still fall out of it with no fault ever near them.
func (c *Checker) checkStuckLinks(end spw.Time) {
	for id, link := range c.sc.Links {
		l := &c.health.links[id]
		// After a fault, a full buffer may have an end enter and leave Run until it drains.
		flaps := !l.touched && l.leftRun > 0 && l.leftRun.Plus(Recovery(link)) > end
		down := !l.running() && (!l.touched || l.quietFrom.Plus(Recovery(link)) <= end)
		if !flaps && !down || l.cuts > 0 || !c.meantToRun(link, l) || c.packets.waits.bufferFull(link.Ends) {
			continue
		}
		c.violate(Violation{Rule: model.LinkStuck, At: end, Device: link.Ends[0].Device}, func(v *Violation) {
			v.Headline = fmt.Sprintf("link %s is not in Run, though no fault holds it", c.sc.LinkName(model.LinkID(id)))
			if flaps {
				v.Headline = fmt.Sprintf("link %s keeps falling out of Run, though no fault touches it", c.sc.LinkName(model.LinkID(id)))
			}
			for side, e := range link.Ends {
				v.Story = append(v.Story, Step{end, e.Device, fmt.Sprintf("has port %d in %s", e.Port, l.states[side])})
			}
			if trouble := timing.CableTrouble(link.Delay); trouble != "" {
				v.Hints = []string{"the link " + trouble}
			}
		})
	}
}

func (c *Checker) meantToRun(link model.Link, l *linkHealth) bool {
	starts := false
	for side, e := range link.Ends {
		options := c.options[e.Device]
		start := options.Ports[e.Port].Start
		if options.Off || c.health.held[e.Device] > 0 || start == config.Disabled || l.switchedOff[side] {
			return false
		}
		starts = starts || start == config.LinkStart
	}
	return starts
}
