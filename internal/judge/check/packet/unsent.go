package packet

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/judge/check/deadlock"
	"github.com/spwemu/spwemu/internal/spw"
)

// whyUnsent says what kept a flow's source from sending all that was due.
func (c *Checker) whyUnsent(f *flow, waits *deadlock.Checker) string {
	linked, near := false, []spw.DeviceID{f.spec.From}
	for _, a := range c.net.Devices[f.spec.From].Ports {
		linked, near = linked || c.net.Health[a.Link].Running(), append(near, a.Peer.Device)
	}
	switch held := waits.WhyHeld(f.spec.From); {
	case !linked:
		return "its link was down" + c.net.Outage(near...)
	case held != "":
		return held
	case f.givenUp == f.Unsent:
		return "its port was busy, or its link down, for longer than their timeout"
	case f.TimedOut > 0 || f.spec.RMAP != nil && !f.spec.RMAP.NoReply && f.Replies.Received < f.Sent:
		return "it was waiting for RMAP replies"
	case c.net.Options[f.spec.To].Drain > 0 && !c.net.HeldUp():
		return fmt.Sprintf("more was offered than its way can carry, or than %s drains at %s", c.net.Name(f.spec.To), c.net.Options[f.spec.To].Drain)
	case c.net.HeldUp():
		return "more was offered than its way carried, which a fault may have held up"
	default:
		return "more was offered than its way can carry; send less, or raise the rate of the busiest wire"
	}
}
