package interrupt

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// checkStuckISR finds the bits that have outlived every timer.
func (c *Checker) checkStuckISR(w *identifier, end spw.Time) {
	for _, d := range w.leftSet {
		since := w.bits[d].changed
		if since.Plus(c.net.Plan.Longest) >= end || w.retimed {
			continue
		}
		c.found.Add(violation.Violation{Rule: model.StuckISR, At: end, Device: d, IDs: spw.Only(w.ID)}, func(v *violation.Violation) {
			v.Headline = fmt.Sprintf("bit %d of the ISR of %s is still set, long after every timeout", w.ID, c.net.Name(d))
			v.Story = append(w.storyAt(d, since, since), violation.Remark(end, d, "still has the bit set"))
			if v.Hints = c.hintsOnTimer(w, d); v.Hints == nil && c.net.Plan.Table(d, c.net.Options[d].Timing)[w.ID].Timeout == 0 {
				v.Hints = []string{fmt.Sprintf("%s has node_timeout: off, so nothing clears a bit that an upset has set", c.net.Name(d))}
			}
		})
	}
}
