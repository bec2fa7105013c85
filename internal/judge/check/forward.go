package check

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// relayed holds a router's flood to echo, duplicate_forward and endless_loop.
func (c *Checker) relayed(w *identifier, bit *isrBit, e *spw.Event) {
	if e.Outputs().Has(e.Port) {
		c.violate(at(model.Echo, e), func(v *Violation) {
			v.Headline = fmt.Sprintf("router %s sent %s back out of port %d", c.name(e.Device), e.Code, e.Port)
			v.Story = c.storyAt(w, e.Device, e.Origin.At, e.At)
		})
	}
	kind := 0
	if e.Code.Kind() == spw.Ack {
		kind = 1
	}
	if bit.seen[kind] && bit.last[kind].SameCode(e.Origin) {
		c.violate(at(model.DuplicateForward, e), func(v *Violation) {
			v.Headline = fmt.Sprintf("router %s flooded one %s twice", c.name(e.Device), e.Code)
			v.Story, v.Hints = c.storyAt(w, e.Device, e.Origin.At, e.At), c.hints()
		})
	}
	bit.seen[kind], bit.last[kind] = true, e.Origin
	if int(e.Origin.Hops()) >= c.routers {
		c.circled(w, e)
	}
}
