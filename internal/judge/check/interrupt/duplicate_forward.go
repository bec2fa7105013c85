package interrupt

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// relayed holds a router's flood to echo, duplicate_forward and endless_loop.
func (c *Checker) relayed(w *identifier, bit *isrBit, e *spw.Event) {
	if e.Outputs().Has(e.Port) {
		c.echoed(w, e)
	}
	kind := 0
	if e.Code.Kind() == spw.Ack {
		kind = 1
	}
	if bit.seen[kind] && bit.last[kind].SameCode(e.Origin) {
		c.found.Add(violation.OfCode(model.DuplicateForward, e), func(v *violation.Violation) {
			v.Headline = fmt.Sprintf("router %s flooded one %s twice", c.net.Name(e.Device), e.Code)
			v.Story, v.Hints = w.storyAt(e.Device, e.Origin.At, e.At), c.hints()
		})
	}
	bit.seen[kind], bit.last[kind] = true, e.Origin
	if int(e.Origin.Hops()) >= c.net.Routers {
		c.circled(w, e)
	}
}
