package analysis

import (
	"slices"

	"github.com/spwemu/spwemu/internal/plan/flood"
	"github.com/spwemu/spwemu/internal/spw"
)

// regionCuts finds the cuts of the roots that enter one region and no other.
//
// Such a root reaches each of its leaves by way of any router of the region, here
// called the hub. So what parts it from a leaf parts it from the hub, or is the
// hub, or parts the hub from that leaf. Most of those are found already, and the
// rest lie near the root, where a short search tries them.
type regionCuts struct {
	*cutSearch
	reached []spw.DeviceID // the leaves that the hub reaches
	toHub   []vertex       // by vertex: the next that every way from it to the hub passes
	fromHub []vertex       // what parts the hub from some leaf

	seenIn   []int // by vertex: the last search that saw it
	searches int
}

func newRegionCuts(s *cutSearch, hub spw.DeviceID) *regionCuts {
	r := &regionCuts{cutSearch: s, toHub: s.reversed().dominators(hub), seenIn: make([]int, s.size())}
	var reach flood.Reach
	s.spread(&reach, hub)
	r.reached = slices.DeleteFunc(slices.Clone(s.leaves), func(d spw.DeviceID) bool { return !reach.Has(d) })
	s.eachDominator(hub, func(v vertex, _ spw.DeviceID) { r.fromHub = append(r.fromHub, v) })
	return r
}

// search adds a root's cuts. It gives up, and reports false, once it has cost as
// much as a pass over the network.
func (r *regionCuts) search(root spw.DeviceID) (done bool) {
	r.fromHub = slices.DeleteFunc(r.fromHub, func(v vertex) bool { return r.found[v] })
	candidates := slices.Clone(r.fromHub)
	for v := r.nextToHub(vertex(root)); v != noVertex; v = r.nextToHub(v) {
		candidates = append(candidates, v)
	}
	budget := r.size()
	for _, v := range candidates {
		if budget < 0 {
			return false
		}
		budget -= r.markWithout(root, v)
		unseen := func(leaf spw.DeviceID) bool { return r.seenIn[leaf] != r.searches }
		if i := slices.IndexFunc(r.reached, unseen); i >= 0 {
			r.add(v, root, r.reached[i])
		}
	}
	return true
}

// nextToHub follows toHub past the cuts that are found, and takes those out of
// it, so that no later root walks them again.
func (r *regionCuts) nextToHub(from vertex) vertex {
	next := r.toHub[from]
	for next != noVertex && r.found[next] {
		next = r.toHub[next]
	}
	for v := from; v != next; {
		after := r.toHub[v]
		r.toHub[v], v = next, after
	}
	return next
}

// markWithout marks what a root reaches once a vertex is lost, and counts it.
func (r *regionCuts) markWithout(root spw.DeviceID, lost vertex) int {
	r.searches++
	r.seenIn[root], r.seenIn[lost] = r.searches, r.searches
	queue := []vertex{vertex(root)}
	for i := 0; i < len(queue); i++ {
		r.eachNext(root, queue[i], func(v vertex) {
			if r.seenIn[v] != r.searches {
				r.seenIn[v], queue = r.searches, append(queue, v)
			}
		})
	}
	return len(queue)
}
