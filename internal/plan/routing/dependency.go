package routing

import (
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// dependencies is the graph of channel dependencies: for each wire, the outputs
// at its far end for which a packet that holds it may wait. Wormhole routing
// cannot deadlock unless this graph has a cycle, alone or by way of its forks.
type dependencies struct {
	network *model.Network
	onward  [][2]spw.PortSet // by link and sending side
	forks   []fork
	forked  map[forkPlace]bool
}

func newDependencies(n *model.Network) *dependencies {
	return &dependencies{network: n, onward: make([][2]spw.PortSet, len(n.Links)), forked: map[forkPlace]bool{}}
}

// add records that packets which leave by some ports go on by others.
func (d *dependencies) add(router spw.DeviceID, by, onward spw.PortSet) {
	for _, a := range d.network.Devices[router].Ports {
		if by.Has(a.Port) {
			d.onward[a.Link][a.Side] |= onward
		}
	}
}

// cycle is the wires of one cycle in order, each named by its receiving end, or nil.
func (d *dependencies) cycle() []spw.Endpoint {
	const open, closed = 1, 2
	state := make([][2]uint8, len(d.onward))
	var chain []spw.Endpoint
	var visit func(wire model.Attachment) bool
	visit = func(wire model.Attachment) bool {
		mark := &state[wire.Link][wire.Side]
		if *mark == open {
			chain = chain[slices.Index(chain, wire.Peer):]
		}
		if *mark != 0 {
			return *mark == open
		}
		*mark, chain = open, append(chain, wire.Peer)
		for _, next := range d.network.Devices[wire.Peer.Device].Ports {
			if d.onward[wire.Link][wire.Side].Has(next.Port) && visit(next) {
				return true
			}
		}
		*mark, chain = closed, chain[:len(chain)-1]
		return false
	}
	for i := range d.network.Devices {
		if slices.ContainsFunc(d.network.Devices[i].Ports, visit) {
			return chain
		}
	}
	return nil
}
