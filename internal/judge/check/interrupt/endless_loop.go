package interrupt

import (
	"fmt"
	"math"
	"slices"

	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// EndlessLaps is how many times a code must have been able to pass every router
// before it counts as circling for good. Crossed waves may die in fewer.
const EndlessLaps = 20

// circled follows a code that has passed more routers than there are.
func (c *Checker) circled(w *identifier, e *spw.Event) {
	if !w.looped && (w.circling.Kind == 0 || w.circling.At.Plus(c.net.Plan.Wave) < e.At) {
		w.loopStory = w.storyAt(e.Device, e.Origin.At, e.At)
	}
	w.circling = *e
	if int(e.Origin.Hops()) == min(EndlessLaps*c.net.Routers, math.MaxUint16-1) {
		c.reportLoop(w)
	}
}

// checkCircling finds a code that was still going round when the run ended.
func (c *Checker) checkCircling(w *identifier, end spw.Time) {
	if w.circling.Kind != 0 && w.circling.At.Plus(c.net.Plan.Wave) >= end {
		c.reportLoop(w)
	}
}

func (c *Checker) reportLoop(w *identifier) {
	if w.looped {
		return
	}
	w.looped = true
	e := &w.circling
	c.found.Add(violation.OfCode(model.EndlessLoop, e), func(v *violation.Violation) {
		v.Headline = fmt.Sprintf("interrupt %d and its acknowledge chase each other round the network", w.ID)
		v.Story = append(slices.Clip(w.loopStory), violation.StepOf(e, fmt.Sprintf("floods the same %s yet again, %d routers from its start", e.Code, e.Origin.Hops())))
		v.Hints = c.hints()
		if c.net.Plan.Defaults.ISRChange == 0 {
			v.Hints = append(v.Hints, "timing: {isr_change: auto} keeps crossed waves from circling")
		}
	})
}
