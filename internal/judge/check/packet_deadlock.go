package check

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// jam is a packet that is left waiting, and the two ends of its chain of waits.
type jam struct {
	packet *parcel
	from   side
	last   ending
}

// checkWaiting holds a packet that is left waiting to deadlock. To wait on a
// link that a fault keeps down is a loss that the fault explains.
func (c *Checker) checkWaiting(p *parcel) {
	from, held := c.heldAt(p)
	if !held || p.counted || p.overtaken && !p.adaptive {
		return
	}
	j := jam{p, from, c.chainEnd(from)}
	if j.last.how == notWaiting {
		return
	}
	p.stream.Stuck++
	p.blamed = true
	if j.last.how != atDeadLink {
		c.packets.waits.join(j)
	} else if a, _ := c.sc.Attachment(j.last.at.Endpoint); !c.packets.damage.touched[a.Link] && !j.last.babbled && !p.rerouted {
		c.blameJam(model.PacketLost, j)
	}
}

// join keeps the longest chain that leads to each deadlock.
func (w *waits) join(j jam) {
	end := j.last.at
	if j.last.how == atStalledNode {
		end.Port = 0
	} else {
		j.from = end
	}
	if i, known := w.placeOf[end]; !known {
		w.placeOf[end], w.deadlocks = len(w.deadlocks), append(w.deadlocks, j)
	} else if j.last.steps > w.deadlocks[i].last.steps {
		w.deadlocks[i] = j
	}
}

func (c *Checker) blameJam(rule model.Rule, j jam) {
	c.violate(Violation{Rule: rule, Device: j.last.at.Device}, func(v *Violation) {
		c.tellChain(v, j.from, j.packet.at)
		c.explainChain(v, j.packet, j.last)
	})
}

func (c *Checker) explainChain(v *Violation, p *parcel, last ending) {
	switch last.how {
	case inCycle:
		v.Headline = fmt.Sprintf("packets wait on each other for good, round %d wires", len(v.Chain))
		v.Hints = []string{"spwemu analyze finds cycles in the routes, and a router's watchdog breaks one"}
	case atStalledNode:
		stalled := Step{c.packets.damage.stalled[last.at.Device], last.at.Device, "stops reading packets"}
		v.Headline = fmt.Sprintf("%s waits for good on %s, which is stalled", c.packetName(p), c.name(last.at.Device))
		v.At, v.Story = max(v.At, stalled.At), slices.Insert(v.Story, 0, stalled)
		v.Hints = []string{"a router's watchdog spills a packet that has stopped, and frees the links behind it"}
	default:
		a, _ := c.sc.Attachment(last.at.Endpoint)
		v.Headline = fmt.Sprintf("%s waits for good on link %s, which never starts", c.packetName(p), c.sc.LinkName(a.Link))
		v.Story = append(v.Story, Step{v.At, last.at.Device, fmt.Sprintf("cannot send on %s, which is not in Run", c.outgoing(last.at.Endpoint))})
		v.Hints = []string{"spwemu analyze follows each flow through the routes"}
	}
}

// tellChain gives a line to each wire that is held, up to the end of the chain,
// and dates the violation by the last of them to be taken.
func (c *Checker) tellChain(v *Violation, from side, sent spw.Time) {
	seen, listed := map[side]bool{}, map[spw.Endpoint]bool{}
	for at, how := from, goesOn; how == goesOn && !seen[at]; {
		seen[at] = true
		var next side
		next, how = c.waitsFor(at)
		a, linked := c.sc.Attachment(at.Endpoint)
		if wire := [...]spw.Endpoint{a.Peer, at.Endpoint}[boolIndex(at.input)]; linked && !listed[wire] {
			listed[wire], v.Chain = true, append(v.Chain, wire)
		}
		if e, waiting := c.packets.waits.reports[report{spw.InputLeftWaiting, at.Endpoint}]; waiting && at.input {
			v.Story = append(v.Story, c.describeWait(&e, next, how))
		}
		if linked && !at.input && !c.packets.waits.has(spw.OutputLeftHeld, at.Endpoint) && c.conditionOf(a.Link) == linkChoked {
			text := fmt.Sprintf("cannot restart %s, as its receive buffer has no room for an FCT", c.sc.LinkName(a.Link))
			v.Story = append(v.Story, Step{c.packets.damage.struck[a.Link], next.Device, text})
		}
		at = next
	}
	if v.At = sent; len(v.Story) > 0 {
		v.At = slices.MaxFunc(v.Story, func(a, b Step) int { return cmp.Compare(a.At, b.At) }).At
	}
}

// describeWait tells when a packet took the wire that it still holds.
func (c *Checker) describeWait(e *spw.Event, next side, how outcome) Step {
	from, wire := e.Endpoint(), "from its configuration port"
	if a, linked := c.sc.Attachment(from); linked {
		from, wire = a.Peer, "on "+c.sc.WireName(e.Endpoint())
	}
	what, since := "a packet from "+c.name(e.Origin.By()), e.Origin.At
	if p := c.packets.parcels[e.Origin.Packet()]; p != nil {
		what, since = c.packetName(p), p.givenTo(from)
	}
	if how == atStalledNode {
		return Step{since, from.Device, fmt.Sprintf("sends %s %s, where it is not read", what, wire)}
	}
	awaited := c.outgoing(next.Endpoint)
	if !c.sc.Devices[e.Device].Router {
		awaited = "RMAP replies to leave by " + awaited
	}
	return Step{since, from.Device, fmt.Sprintf("sends %s %s, where it waits for %s", what, wire, awaited)}
}

// givenTo is when the packet was last given an output.
func (p *parcel) givenTo(out spw.Endpoint) spw.Time {
	for _, hop := range slices.Backward(p.hops) {
		if hop.Device == out.Device && hop.Outputs().Has(out.Port) {
			return hop.At
		}
	}
	return p.at
}

func (c *Checker) outgoing(from spw.Endpoint) string {
	if a, linked := c.sc.Attachment(from); linked {
		return c.sc.WireName(a.Peer)
	}
	return "the configuration port of " + c.name(from.Device)
}
