package check

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// overflowed reports a code that a full queue dropped.
func (c *Checker) overflowed(e *spw.Event) {
	var w *identifier
	found := Violation{Rule: model.FIFOOverflow, At: e.At, Device: e.Device}
	if kind := e.Code.Kind(); kind == spw.Interrupt || kind == spw.Ack {
		w, found = c.track(e), at(model.FIFOOverflow, e)
		w.upset = e.At
	}
	c.violate(found, func(v *Violation) {
		v.Headline = fmt.Sprintf("%s dropped %s, as %s was full", c.name(e.Device), e.Code, c.fifoName(e))
		if w != nil {
			v.Story = c.story(w, e.Origin.At, e.At)
		}
		if depth, ids := c.options[e.Device].Service.Depth, c.sc.Signalling.Traits().IDs; depth < ids {
			v.Hints = []string{fmt.Sprintf("fifo_depth is %d; %d holds a code of every identifier", depth, ids)}
		}
	})
}

func (c *Checker) fifoName(e *spw.Event) string {
	a, ok := c.sc.Attachment(e.Endpoint())
	if !ok {
		return "the arbiter's FIFO"
	}
	return fmt.Sprintf("the FIFO of its port to %s", c.name(a.Peer.Device))
}
