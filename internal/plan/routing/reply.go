package routing

import (
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// heldReplies is how many replies a target owes before it stops reading.
const heldReplies = 64

// replyCycle adds the waits of commands for their own replies, at each target
// that has enough flows to stop it reading, and looks for a cycle.
func (t *Tables) replyCycle(flows []model.Flow, waits *dependencies) []spw.Endpoint {
	served := map[spw.DeviceID][]*model.Flow{}
	for i := range flows {
		if replies(flows[i]) {
			served[flows[i].To] = append(served[flows[i].To], &flows[i])
		}
	}
	waits = &dependencies{network: t.network, onward: slices.Clone(waits.onward)}
	for target, own := range served {
		if len(own) <= heldReplies {
			continue
		}
		in, out := t.portsUsed(target, own)
		for _, a := range t.network.Devices[target].Ports {
			if in.Has(a.Port) {
				waits.onward[a.Link][1-a.Side] |= out
			}
		}
	}
	return waits.cycle()
}

// portsUsed is a target's ports by which the flows' commands come and their replies go.
func (t *Tables) portsUsed(target spw.DeviceID, flows []*model.Flow) (in, out spw.PortSet) {
	for _, flow := range flows {
		way, err := t.Way(*flow)
		if err != nil {
			continue
		}
		in |= way.Arrives
		for _, wire := range t.followReply(*flow, way, nil).wires {
			if a, _ := t.network.Attachment(wire); a.Peer.Device == target {
				out = out.With(a.Peer.Port)
			}
		}
	}
	return in, out
}
