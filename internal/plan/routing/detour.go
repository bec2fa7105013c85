package routing

import (
	"math"
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

// routerSet is the routers that some journeys pass.
type routerSet map[spw.DeviceID]bool

func (s routerSet) add(j *journey) {
	for at := range j.open {
		s[at.router] = true
	}
}

// count is how many routers of the set a journey passes.
func (s routerSet) count(j *journey) (n int) {
	passed := routerSet{}
	passed.add(j)
	for router := range passed {
		if s[router] {
			n++
		}
	}
	return n
}

// detour is the shortest of the paths from a node's port that pass the fewest
// routers of a set, and how many that is: MaxInt if there is no path. It takes a
// link that does not start only if the port's own is one, as on a cold side.
func (t *Tables) detour(from spw.Endpoint, to spw.DeviceID, avoid routerSet) (path []byte, passed int) {
	type visit struct {
		passed, hops int
		by           spw.Endpoint // the output that led here
	}
	first, _ := t.network.Attachment(from)
	visits := map[spw.DeviceID]visit{}
	var queue []spw.DeviceID
	reach := func(d spw.DeviceID, v visit) {
		if avoid[d] {
			v.passed++
		}
		if old, seen := visits[d]; !seen || v.passed < old.passed || v.passed == old.passed && v.hops < old.hops {
			visits[d], queue = v, append(queue, d)
		}
	}
	for reach(first.Peer.Device, visit{by: from}); len(queue) > 0; queue = queue[1:] {
		d := queue[0]
		if d == to || !t.network.Devices[d].Router {
			continue
		}
		for _, a := range t.network.Devices[d].Ports {
			if t.live(a.Link) || !t.live(first.Link) {
				reach(a.Peer.Device, visit{visits[d].passed, visits[d].hops + 1, spw.Endpoint{Device: d, Port: a.Port}})
			}
		}
	}
	last, ok := visits[to]
	if !ok {
		return nil, math.MaxInt
	}
	if t.network.Devices[to].Router {
		path = append(path, 0)
	}
	for v := last; v.by != from; v = visits[v.by.Device] {
		path = append(path, byte(v.by.Port))
	}
	slices.Reverse(path)
	return path, last.passed
}
