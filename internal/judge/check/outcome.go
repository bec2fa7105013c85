package check

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// acknowledged holds what reaches a source's host to false_ack.
func (c *Checker) acknowledged(w *identifier, e *spw.Event) {
	w.Acknowledged++
	r, since := w.awaited(e.Device), e.Origin.At
	if r != nil {
		r.ended, since = true, min(since, r.origin.At)
		if e.Origin.Cause() == spw.Genuine && e.Origin.At == r.origin.At && e.Origin.Source() == r.origin.Source() {
			return
		}
	}
	c.violate(at(model.FalseAck, e), func(v *Violation) {
		v.Headline = fmt.Sprintf("source %s got an acknowledge of %d that no handler sent for that raise", c.name(e.Device), w.ID)
		v.Story, v.Hints = c.story(w, since, e.At), c.hintsOnFalseCode(e.Origin)
		if e.Origin.Cause() == spw.Genuine {
			v.Hints = append(v.Hints, "an acknowledge holds only its identifier, so a source cannot tell which raise it answers")
		}
	})
}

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
	c.violate(Violation{Rule: model.NoOutcome, At: now, Device: source, IDs: spw.Only(w.ID)}, func(v *Violation) {
		v.Headline = fmt.Sprintf("%s raised interrupt %d, and heard of neither an acknowledge nor a timeout", c.name(source), w.ID)
		v.Story = append(c.story(w, r.origin.At, now-1), Step{now, source, "has still had no answer"})
		v.Hints = c.hints()
	})
}
