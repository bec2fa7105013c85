package interrupt

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/judge/check/network"
	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// overflowed reports a code that a full queue dropped.
func (c *Checker) overflowed(e *spw.Event) {
	var w *identifier
	found := violation.Violation{Rule: model.FIFOOverflow, At: e.At, Device: e.Device}
	if kind := e.Code.Kind(); kind == spw.Interrupt || kind == spw.Ack {
		w, found = c.track(e), violation.OfCode(model.FIFOOverflow, e)
		w.upset = e.At
	}
	c.found.Add(found, func(v *violation.Violation) {
		v.Headline = fmt.Sprintf("%s dropped %s, as %s was full", c.net.Name(e.Device), e.Code, fifoName(c.net, e))
		if w != nil {
			v.Story = w.story(e.Origin.At, e.At)
		}
		if depth, ids := c.net.Options[e.Device].Service.Depth, c.net.Signalling.Traits().IDs; depth < ids {
			v.Hints = []string{fmt.Sprintf("fifo_depth is %d; %d holds a code of every identifier", depth, ids)}
		}
	})
}

func fifoName(net *network.State, e *spw.Event) string {
	a, ok := net.Attachment(e.Endpoint())
	if !ok {
		return "the arbiter's FIFO"
	}
	return fmt.Sprintf("the FIFO of its port to %s", net.Name(a.Peer.Device))
}
