package check

import (
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// checkWaiting holds a packet that is left waiting to deadlock. To wait on a
// link that a fault keeps down is a loss that the fault explains.
func (c *Checker) checkWaiting(p *parcel, end spw.Time) {
	from, held := c.heldAt(p)
	if !held || p.counted || p.overtaken && !p.adaptive {
		return
	}
	last := c.chainEnd(from)
	if last.how == notWaiting {
		return
	}
	p.stream.Stuck++
	p.blamed = true
	rule := model.Deadlock
	if last.how == atDeadLink {
		a, _ := c.sc.Attachment(last.at.Endpoint)
		if rule = model.PacketLost; c.packets.damage.touched[a.Link] || last.babbled || p.rerouted {
			return
		}
	}
	c.violate(Violation{Rule: rule, At: end, Device: last.at.Device}, func(v *Violation) {
		if last.how == inCycle {
			from = last.at
		}
		c.tellChain(v, from)
		c.explainChain(v, p, last)
	})
}

func (c *Checker) explainChain(v *Violation, p *parcel, last ending) {
	switch last.how {
	case inCycle:
		v.Headline = fmt.Sprintf("packets wait on each other for good, round %d wires", len(v.Chain))
		v.Hints = []string{"spwemu analyze finds such cycles; the default routes have none, and a watchdog breaks one"}
	case atStalledNode:
		v.Headline = fmt.Sprintf("%s waits for good on %s, which is stalled", c.packetName(p), c.name(last.at.Device))
		v.Story = append(c.disturbances(0, v.At), v.Story...)
		v.Hints = []string{"a router's watchdog spills a packet that has stopped, and frees the links behind it"}
	default:
		a, _ := c.sc.Attachment(last.at.Endpoint)
		v.Headline = fmt.Sprintf("%s waits for good on link %s, which never starts", c.packetName(p), c.sc.LinkName(a.Link))
		v.Hints = []string{"spwemu analyze follows each flow through the routes"}
	}
}

// tellChain gives a line to each packet that waits, up to the end of the chain.
func (c *Checker) tellChain(v *Violation, from side) {
	seen := map[side]bool{}
	for at, how := from, goesOn; how == goesOn && !seen[at]; {
		seen[at] = true
		var next side
		next, how = c.waitsFor(at)
		a, linked := c.sc.Attachment(at.Endpoint)
		if wire := [...]spw.Endpoint{a.Peer, at.Endpoint}[boolIndex(at.input)]; linked && !slices.Contains(v.Chain, wire) {
			v.Chain = append(v.Chain, wire)
		}
		if text := c.describeWait(at, next, how); text != "" {
			v.Story = append(v.Story, Step{v.At, at.Device, text})
		}
		at = next
	}
}

func (c *Checker) describeWait(at, next side, how outcome) string {
	e, waiting := c.packets.waits.reports[report{spw.InputLeftWaiting, at.Endpoint}]
	if how == atDeadLink {
		return fmt.Sprintf("cannot send on %s, which is not in Run", c.outgoing(at.Endpoint))
	}
	if !at.input || !waiting {
		return ""
	}
	what := fmt.Sprintf("a packet from %s", c.name(e.Origin.By))
	if p := c.packets.parcels[e.Origin.Packet()]; p != nil {
		what = c.packetName(p)
	}
	if at.Port != 0 {
		what += " on " + c.sc.WireName(at.Endpoint)
	}
	if how == atStalledNode {
		return "does not read " + what
	}
	return fmt.Sprintf("holds %s, and waits for %s", what, c.outgoing(next.Endpoint))
}

func (c *Checker) outgoing(from spw.Endpoint) string {
	if a, linked := c.sc.Attachment(from); linked {
		return c.sc.WireName(a.Peer)
	}
	return "its configuration port"
}
