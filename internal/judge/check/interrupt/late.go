package interrupt

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// arrived measures a raise's first arrival at a handler against its deadline.
func (c *Checker) arrived(w *identifier, e *spw.Event) {
	latency := e.At - e.Origin.At
	w.Latency.Add(latency)
	if latency <= w.deadline.MaxLatency {
		return
	}
	c.found.Add(violation.OfCode(model.Late, e), func(v *violation.Violation) {
		v.Headline = fmt.Sprintf("interrupt %d took %s to reach %s, and max_latency is %s",
			w.ID, latency.Rough(), c.net.Name(e.Device), w.deadline.MaxLatency)
		v.Story = w.story(e.Origin.At, e.At)
		v.Hints = append(c.hints(), fmt.Sprintf("the bound on its latency is %s", c.net.Plan.LatencyOf(w.ID).Rough()))
	})
}

// checkLosses holds an identifier to max_lost, whatever explains the losses.
func (c *Checker) checkLosses(w *identifier, end spw.Time, found *violation.List) {
	if w.deadline.MaxLost < 0 || w.Lost <= w.deadline.MaxLost {
		return
	}
	last := w.lastLoss
	found.Add(violation.Violation{Rule: model.Late, At: min(end, last.At), Device: last.Source(), IDs: spw.Only(w.ID)}, func(v *violation.Violation) {
		v.Headline = fmt.Sprintf("interrupt %d was lost %s, and max_lost is %d", w.ID, times(w.Lost), w.deadline.MaxLost)
		v.Story = w.lastLossStory
	})
}

// checkRefusals holds an identifier to max_refused.
func (c *Checker) checkRefusals(w *identifier, e *spw.Event) {
	w.Refused[e.Refusal()]++
	if w.deadline.MaxRefused < 0 || w.Refusals() <= w.deadline.MaxRefused {
		return
	}
	c.found.Add(violation.OfCode(model.Late, e), func(v *violation.Violation) {
		v.Headline = fmt.Sprintf("interrupt %d was refused %s, and max_refused is %d", w.ID, times(w.Refusals()), w.deadline.MaxRefused)
		v.Story = append(w.story(w.raiseBefore(e.At), e.At), violation.StepOf(e, fmt.Sprintf("cannot raise %d: %s", w.ID, e.Refusal())))
	})
}

func times(n int64) string {
	if n == 1 {
		return "once"
	}
	return fmt.Sprintf("%d times", n)
}

// AddLosses adds to a list the identifiers that have passed max_lost by now.
func (c *Checker) AddLosses(now spw.Time, found *violation.List) {
	for _, w := range c.ids {
		if w != nil {
			c.checkLosses(w, now, found)
		}
	}
}
