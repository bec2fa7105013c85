package routing

import (
	"math"

	"github.com/spwemu/spwemu/internal/spw"
)

// Budgets, in trunks visited. Past the first, shortest routes are not tried.
const (
	shortestBudget = 1 << 23
	rootBudget     = 1 << 16
)

// choose keeps shortest routes if they cannot deadlock. Otherwise it ranks the
// routers for up*/down*, from the root that gives the shortest routes of those tried.
func (f *fabric) choose(owners [][]spw.DeviceID) {
	if !f.cyclic {
		return
	}
	destinations := f.destinations(owners)
	work := len(destinations) * f.size
	if work <= shortestBudget && f.deadlockFree(destinations) {
		return
	}
	best, least := f.routers[0], math.MaxInt
	if roots := min(len(f.routers), rootBudget/work); roots > 1 {
		for i := range roots {
			root := f.routers[i*len(f.routers)/roots]
			f.rankFrom(root)
			if hops := f.totalHops(destinations); hops < least {
				best, least = root, hops
			}
		}
	}
	f.rankFrom(best)
}

// destinations lists all that have a tree of their own. A node with one enabled
// link has its router's.
func (f *fabric) destinations(owners [][]spw.DeviceID) (all [][]spw.DeviceID) {
	for d := range f.network.Devices {
		device := &f.network.Devices[d]
		if device.Router || len(device.Ports) > 1 || len(device.Ports) == 1 && !enabled(f.network, device.Ports[0].Link) {
			all = append(all, []spw.DeviceID{spw.DeviceID(d)})
		}
	}
	for _, nodes := range owners {
		if len(nodes) > 1 {
			all = append(all, nodes)
		}
	}
	return all
}

func (f *fabric) deadlockFree(destinations [][]spw.DeviceID) bool {
	waits := newDependencies(f.network)
	var t tree
	for _, targets := range destinations {
		t = f.toward(targets, t)
		for _, router := range f.routers {
			waits.add(router, t[router].ports, t[t[router].next].ports)
		}
	}
	return waits.cycle() == nil
}

func (f *fabric) totalHops(destinations [][]spw.DeviceID) (hops int) {
	var t tree
	for _, targets := range destinations {
		t = f.toward(targets, t)
		for _, router := range f.routers {
			hops += int(t[router].hops)
		}
	}
	return hops
}
