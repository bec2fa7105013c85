package interrupt

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// deliveredFalse reports an interrupt that reached a handler though no source raised it.
func (c *Checker) deliveredFalse(w *identifier, e *spw.Event) {
	c.found.Add(violation.OfCode(model.FalseInterrupt, e), func(v *violation.Violation) {
		v.Headline = fmt.Sprintf("handler %s got interrupt %d, which no source raised", c.net.Name(e.Device), w.ID)
		v.Story = w.story(e.Origin.At, e.At)
		v.Hints = c.hintsOnFalseCode(w, e)
	})
}
