package interrupt

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

func (c *Checker) timedOut(w *identifier, e *spw.Event) {
	if !e.EndsRaise() || w.use.Unack {
		return
	}
	w.TimedOut++
	if r := w.awaited(e.Device); r != nil {
		r.ended = true
	}
}

// neverEnded holds a raise that can no longer end to no_outcome.
func (c *Checker) neverEnded(r *raise, now spw.Time) {
	r.ended = true
	if r.excused {
		return
	}
	w, source := r.of, r.origin.Source()
	c.found.Add(violation.Violation{Rule: model.NoOutcome, At: now, Device: source, IDs: spw.Only(w.ID)}, func(v *violation.Violation) {
		v.Headline = fmt.Sprintf("%s raised interrupt %d, and heard of neither an acknowledge nor a timeout", c.net.Name(source), w.ID)
		v.Story = append(w.story(r.origin.At, now-1), violation.Remark(now, source, "has still had no answer"))
		v.Hints = append(c.hintsOnTimer(w, source), c.hints()...)
	})
}
