package packet

import "github.com/spwemu/spwemu/internal/judge/check/deadlock"

// whyUnsent says what kept a flow's source from sending all that was due.
func (c *Checker) whyUnsent(f *flow, waits *deadlock.Checker) string {
	linked := false
	for _, a := range c.net.Devices[f.spec.From].Ports {
		linked = linked || c.net.Health[a.Link].Running()
	}
	switch held := waits.WhyHeld(f.spec.From); {
	case !linked:
		return "its link was down"
	case held != "":
		return held
	case f.TimedOut > 0 || f.spec.RMAP != nil && !f.spec.RMAP.NoReply && f.Replies.Received < f.Sent:
		return "it was waiting for RMAP replies"
	case c.net.HeldUp():
		return "more was offered than its way carried, which a fault may have held up"
	default:
		return "more was offered than its way can carry; send less, or raise the rate of the busiest wire"
	}
}
