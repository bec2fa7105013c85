package routing

import (
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// heldReplies is how many replies a target owes before it stops reading.
const heldReplies = 64

// load is what an RMAP target may be asked for at one time.
type load struct {
	flows, commands int
	in, out         spw.PortSet // by which commands come and replies go
}

// replyCycle adds the waits of packets for a target's replies, at each target
// that may owe enough to stop reading, and looks for a cycle.
func (t *Tables) replyCycle(flows []model.Flow, waits *dependencies) (chain []spw.Endpoint, why string) {
	if !slices.ContainsFunc(flows, replies) {
		return nil, ""
	}
	loads := t.loads(flows)
	waits = &dependencies{network: t.network, onward: slices.Clone(waits.onward)}
	for target, l := range loads {
		device := &t.network.Devices[target]
		for _, a := range device.Ports {
			// A node stops reading on every port, and a router only for its port 0.
			if l.commands >= heldReplies && (!device.Router || l.in.Has(a.Port)) {
				waits.onward[a.Link][1-a.Side] |= l.out
			}
		}
	}
	chain, why = waits.cycle(), fmt.Sprintf("an RMAP target that owes %d replies stops reading", heldReplies)
	for _, wire := range chain {
		if l := loads[wire.Device]; l.commands >= heldReplies && l.flows < heldReplies {
			return chain, fmt.Sprintf("commands to %s may time out behind other packets and pile up, and %s", t.network.Name(wire.Device), why)
		}
	}
	return chain, why
}

// loads is the load of each device. It leaves out the flows that have no way.
func (t *Tables) loads(all []model.Flow) []load {
	var flows []model.Flow
	var ways []Way
	for _, flow := range all {
		if way, err := t.Way(flow); err == nil {
			flows, ways = append(flows, flow), append(ways, way)
		}
	}
	loads := make([]load, len(t.network.Devices))
	for i, open := range t.mostOpen(flows, ways) {
		flow := flows[i]
		if !replies(flow) {
			continue
		}
		l := &loads[flow.To]
		l.flows, l.commands = l.flows+1, l.commands+open
		for _, way := range ways[i].All() {
			l.in |= way.Arrives
			for _, wire := range t.followReply(flow, way, nil).wires {
				if a, _ := t.network.Attachment(wire); a.Peer.Device == flow.To {
					l.out = l.out.With(a.Peer.Port)
				}
			}
		}
	}
	return loads
}
