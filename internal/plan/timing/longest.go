package timing

import "github.com/spwemu/spwemu/internal/spw"

// nodeSet marks nodes, by device.
type nodeSet []bool

// anywhere is every node and, as the end of a path, also every router, even one
// that the path has passed already.
var anywhere nodeSet

func (s nodeSet) has(d spw.DeviceID) bool { return s == nil || s[d] }

// noPath is the cost of a path that does not exist.
const noPath spw.Time = -1

func join(a, b spw.Time) spw.Time {
	if a == noPath || b == noPath {
		return noPath
	}
	return a.Plus(b)
}

// reach is the dearest paths found so far into a place, and out of it.
type reach struct{ in, out spw.Time }

var noReach = reach{noPath, noPath}

// meet adds a branch, and returns the dearest path between it and those before.
func (r *reach) meet(branch reach) spw.Time {
	through := max(join(r.in, branch.out), join(branch.in, r.out))
	r.in, r.out = max(r.in, branch.in), max(r.out, branch.out)
	return through
}

// longest bounds from above the cost of any simple path from one set of nodes
// to another, or is noPath. It is exact where the routers form no cycle.
func (t *blockTree) longest(from, to nodeSet) spw.Time {
	for d := range t.reach {
		t.reach[d] = noReach
		if from != nil && from[d] {
			t.reach[d].in = 0 // a router, as time master, starts paths too
		}
		if to == nil {
			t.reach[d].out = 0
		}
	}
	best := t.meetTails(from, to)
	for _, b := range t.blocks {
		inside := noReach
		if to == nil && len(b.links) > 1 {
			inside.out = b.round
		}
		last := len(b.members) - 1
		for _, m := range b.members[:last] {
			r := t.reach[m.router]
			best = max(best, inside.meet(reach{r.in, join(m.across, r.out)}))
		}
		top := b.members[last]
		best = max(best, t.reach[top.router].meet(reach{join(inside.in, top.across), inside.out}))
	}
	return best
}

func (t *blockTree) meetTails(from, to nodeSet) spw.Time {
	best, devices := noPath, t.network.Devices
	for _, id := range t.tails {
		ends := &t.network.Links[id].Ends
		for side := range ends {
			here, there := ends[side].Device, ends[1-side].Device
			branch := noReach
			if to.has(there) {
				branch.out = t.costs[id][side]
			}
			switch {
			case !devices[here].Router:
				if !devices[there].Router && from.has(here) {
					best = max(best, branch.out)
				}
				continue
			case here != there && from.has(there):
				branch.in = t.costs[id][1-side]
			}
			best = max(best, t.reach[here].meet(branch))
		}
	}
	return best
}
