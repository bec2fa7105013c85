package routing

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/spw"
)

// checkAddresses finds the addresses that loop or that some node cannot reach,
// and adds the dependencies of all to waits.
func (t *Tables) checkAddresses(waits *dependencies) (problems []Problem) {
	var given [256]bool
	for _, router := range t.fabric.routers {
		for address := range t.options(router).Routes {
			given[address] = true
		}
	}
	for address := spw.FirstLogical; address <= spw.LastLogical; address++ {
		if given[address] {
			own := newDependencies(t.network)
			t.addDependencies(address, own)
			if chain := own.cycle(); chain != nil {
				problems = append(problems, t.chainProblem(RoutingLoop, chain, fmt.Sprintf("the routes for address %d form a loop: ", address)))
			}
		}
		if given[address] || t.owners[address] != nil {
			t.addDependencies(address, waits)
		}
		if cut := t.cutOff(address); cut != nil {
			owner, others := t.owners[address][0], ""
			if len(cut) > 1 {
				others = fmt.Sprintf(" and %d more", len(cut)-1)
			}
			problems = append(problems, Problem{
				Kind:    UnreachableAddress,
				Devices: []spw.DeviceID{owner, cut[0]},
				Explanation: fmt.Sprintf("no route leads to address %d (%s) from %s%s",
					address, t.network.Name(owner), t.network.Name(cut[0]), others),
			})
		}
	}
	return problems
}

func (t *Tables) addDependencies(address spw.Address, waits *dependencies) {
	devices := t.network.Devices
	for _, router := range t.fabric.routers {
		route := t.route(router, address)
		for _, a := range devices[router].Ports {
			if route.Ports.Has(a.Port) && !route.DeleteHeader && devices[a.Peer.Device].Router {
				waits.onward[a.Link][a.Side] |= t.route(a.Peer.Device, address).Ports
			}
		}
	}
}

// cutOff lists the nodes from which an address leads to none of its owners. A
// router that deletes it leaves the rest to the next byte, so that counts as arrival.
func (t *Tables) cutOff(address spw.Address) (cut []spw.DeviceID) {
	if t.owners[address] == nil {
		return nil
	}
	devices := t.network.Devices
	leads := make([]bool, len(devices))
	var queue []spw.DeviceID
	for d := range devices {
		id, router := spw.DeviceID(d), devices[d].Router
		if router && t.route(id, address).DeleteHeader || !router && devices[d].Address == address {
			leads[d], queue = true, append(queue, id)
		}
	}
	for i := 0; i < len(queue); i++ {
		for _, a := range devices[queue[i]].Ports {
			switch peer := a.Peer.Device; {
			case leads[peer]:
			case !devices[peer].Router:
				leads[peer] = true
			case t.route(peer, address).Ports.Has(a.Peer.Port):
				leads[peer], queue = true, append(queue, peer)
			}
		}
	}
	for d := range devices {
		if !leads[d] && !devices[d].Router {
			cut = append(cut, spw.DeviceID(d))
		}
	}
	return cut
}
