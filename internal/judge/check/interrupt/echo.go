package interrupt

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// echoed reports a router that sent a code back the way it came.
func (c *Checker) echoed(w *identifier, e *spw.Event) {
	c.found.Add(violation.OfCode(model.Echo, e), func(v *violation.Violation) {
		v.Headline = fmt.Sprintf("router %s sent %s back out of port %d", c.net.Name(e.Device), e.Code, e.Port)
		v.Story = w.storyAt(e.Device, e.Origin.At, e.At)
	})
}
