package analysis

import (
	"slices"

	"github.com/spwemu/spwemu/internal/plan/flood"
	"github.com/spwemu/spwemu/internal/spw"
)

// regions sorts routers into sets in which a code gets from each to every other.
// Nodes that enter the same regions reach the same devices, so one search serves
// them all. A region is named by the first of its routers that was asked about.
type regions struct {
	wires   wires
	of      map[spw.DeviceID]spw.DeviceID
	out, in flood.Reach
}

func newRegions(g wires) *regions { return &regions{wires: g, of: map[spw.DeviceID]spw.DeviceID{}} }

// entered is the regions that a node's links lead to, in order. It is not ok if
// one leads straight to another node.
func (r *regions) entered(node spw.DeviceID) (names []spw.DeviceID, ok bool) {
	devices := r.wires.view.Network.Devices
	for _, a := range devices[node].Ports {
		if !r.wires.passes(a) {
			continue
		}
		if !devices[a.Peer.Device].Router {
			return nil, false
		}
		names = append(names, r.name(a.Peer.Device))
	}
	slices.Sort(names)
	return slices.Compact(names), true
}

func (r *regions) name(router spw.DeviceID) spw.DeviceID {
	if _, known := r.of[router]; !known {
		r.wires.spread(&r.out, router)
		r.wires.reversed().spread(&r.in, router)
		for _, d := range r.out.Devices() {
			if r.in.Has(d) && r.wires.view.Network.Devices[d].Router {
				r.of[d] = router
			}
		}
	}
	return r.of[router]
}
