package timing

import (
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// across bounds the longest way through the tree of a routed identifier, with
// each link at the cost of its slower direction.
func (o *outputs) across(tree []model.LinkID) (longest spw.Time) {
	open := make(map[model.LinkID]bool, len(tree))
	for _, link := range tree {
		open[link] = true
	}
	// down is the longest way from a device by the links that are still open.
	var down func(d spw.DeviceID) spw.Time
	down = func(d spw.DeviceID) (deepest spw.Time) {
		for _, a := range o.network.Devices[d].Ports {
			if !open[a.Link] {
				continue
			}
			delete(open, a.Link)
			out, _ := o.cost(&o.network.Links[a.Link], 0)
			back, _ := o.cost(&o.network.Links[a.Link], 1)
			branch := max(out, back).Plus(down(a.Peer.Device))
			longest, deepest = max(longest, deepest.Plus(branch)), max(deepest, branch)
		}
		return deepest
	}
	for _, link := range tree {
		down(o.network.Links[link].Ends[0].Device)
	}
	return longest
}
