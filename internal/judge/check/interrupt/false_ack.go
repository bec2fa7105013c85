package interrupt

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/judge/check/violation"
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
	c.found.Add(violation.OfCode(model.FalseAck, e), func(v *violation.Violation) {
		v.Headline = fmt.Sprintf("source %s got an acknowledge of %d that no handler sent for that raise", c.net.Name(e.Device), w.ID)
		v.Story, v.Hints = w.story(since, e.At), c.hintsOnFalseCode(w, e)
		if e.Origin.Cause() == spw.Genuine {
			v.Hints = append(v.Hints, "an acknowledge holds only its identifier, so a source cannot tell which raise it answers")
		}
	})
}
