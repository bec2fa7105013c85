package deadlock

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

func (c *Checker) blame(rule model.Rule, w waiter) {
	c.found.Add(violation.Violation{Rule: rule, Device: w.last.at.Device}, func(v *violation.Violation) {
		c.tellChain(v, w.from, w.packet.Sent())
		c.explainChain(v, w.packet, w.last)
	})
}

func (c *Checker) explainChain(v *violation.Violation, p Packet, last ending) {
	switch last.how {
	case inCycle:
		v.Headline = fmt.Sprintf("packets wait on each other for good, round %d wires", len(v.Chain))
		v.Hints = []string{c.hintOnCycle(v.Chain)}
	case atStalledNode:
		stall := c.stalled[last.at.Device]
		stall.Device = last.at.Device
		stalled := violation.StepOf(&stall, "stops reading packets")
		v.Headline = fmt.Sprintf("%s waits for good on %s, which is stalled", p.Name(), c.net.Name(last.at.Device))
		v.At, v.Story = max(v.At, stalled.At), slices.Insert(v.Story, 0, stalled)
		if with, without := c.watchdogs(v.Chain); without > 0 {
			v.Hints = []string{"a router's watchdog spills a packet that has stopped, and frees the links behind it"}
		} else if with > 0 {
			v.Hints = []string{fmt.Sprintf("the watchdog frees the links behind it, but what is already on its way to %s waits until that node reads again", c.net.Name(last.at.Device))}
		}
	default:
		a, _ := c.net.Attachment(last.at.Endpoint)
		v.Headline = fmt.Sprintf("%s waits for good on link %s, which never starts", p.Name(), c.net.LinkName(a.Link))
		v.Story = append(v.Story, violation.Remark(v.At, last.at.Device, fmt.Sprintf("cannot send on %s, which is not in Run", c.outgoing(last.at.Endpoint))))
		v.Hints = []string{"spwemu analyze follows each flow through the routes"}
	}
}

// tellChain gives a line to each wire that is held, up to the end of the chain,
// and dates the violation by the last of them to be taken.
func (c *Checker) tellChain(v *violation.Violation, from side, sent spw.Time) {
	seen, listed := map[side]bool{}, map[spw.Endpoint]bool{}
	for at, how := from, goesOn; how == goesOn && !seen[at]; {
		seen[at] = true
		var next side
		next, how = c.waitsFor(at)
		a, linked := c.net.Attachment(at.Endpoint)
		if wire := [...]spw.Endpoint{a.Peer, at.Endpoint}[boolIndex(at.input)]; linked && !listed[wire] {
			listed[wire], v.Chain = true, append(v.Chain, wire)
		}
		if e, waiting := c.reports[report{spw.InputLeftWaiting, at.Endpoint}]; waiting && at.input {
			v.Story = append(v.Story, c.describeWait(&e, next, how))
		}
		if linked && !at.input && !c.has(spw.OutputLeftHeld, at.Endpoint) && c.conditionOf(a.Link) == linkChoked {
			text := fmt.Sprintf("cannot restart %s, as its receive buffer has no room for an FCT", c.net.LinkName(a.Link))
			v.Story = append(v.Story, violation.Remark(c.packets.Struck(a.Link), next.Device, text))
		}
		at = next
	}
	if v.At = sent; len(v.Story) > 0 {
		v.At = slices.MaxFunc(v.Story, func(a, b violation.Step) int { return cmp.Compare(a.At, b.At) }).At
	}
}

// describeWait tells when a packet took the wire that it still holds.
func (c *Checker) describeWait(e *spw.Event, next side, how outcome) violation.Step {
	from, wire := e.Endpoint(), "from its configuration port"
	if a, linked := c.net.Attachment(from); linked {
		from, wire = a.Peer, "on "+c.net.WireName(e.Endpoint())
	}
	what, taken := "a packet from "+c.net.Name(e.Origin.By()), spw.Event{At: e.Origin.At}
	if p, known := c.packets.Find(e.Origin); known {
		what, taken = p.Name(), p.GivenTo(from)
	}
	if taken.Device != from.Device { // the packet is not on record there
		taken = spw.Event{At: taken.At, Device: from.Device}
	}
	if how == atStalledNode {
		return violation.StepOf(&taken, fmt.Sprintf("sends %s %s, where it is not read", what, wire))
	}
	awaited := c.outgoing(next.Endpoint)
	if !c.net.Devices[e.Device].Router {
		awaited = "RMAP replies to leave by " + awaited
	}
	return violation.StepOf(&taken, fmt.Sprintf("sends %s %s, where it waits for %s", what, wire, awaited))
}

func (c *Checker) outgoing(from spw.Endpoint) string {
	if a, linked := c.net.Attachment(from); linked {
		return c.net.WireName(a.Peer)
	}
	return "the configuration port of " + c.net.Name(from.Device)
}
