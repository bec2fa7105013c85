package timing

import (
	"cmp"
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// searchBudget is how many ports each pass of the search for PLen may look at.
const searchBudget = 1 << 24

// pathSearch looks for the longest simple path between two nodes, which is NP-hard.
type pathSearch struct {
	devices     []model.Device
	best, limit int
	budget      int
	taken       []bool
	free        []int // by device: its links to routers that are not taken
	choices     []spw.DeviceID
}

// longestPath is PLen, given a length that some path has. When the budget runs
// out it is the bound from the biconnected components, and not exact.
func longestPath(n *model.Network, known int) (links int, exact bool) {
	tree := newBlockTree(n)
	tree.weigh(func(*model.Link, int) spw.Time { return 1 })
	nodes := make(nodeSet, len(n.Devices))
	s := pathSearch{devices: n.Devices, best: known, taken: make([]bool, len(n.Devices)), free: make([]int, len(n.Devices))}
	var starts []spw.DeviceID
	for d := range n.Devices {
		if nodes[d] = !n.Devices[d].Router; nodes[d] {
			starts = append(starts, spw.DeviceID(d))
		} else {
			s.mark(spw.DeviceID(d), false)
		}
	}
	s.limit = int(tree.longest(nodes, nodes))

	// A short try from each node often meets the bound. Only then is one searched through.
	for _, each := range []int{16 * len(n.Links), searchBudget} {
		left, complete := searchBudget, true
		for _, start := range starts {
			s.budget = min(each, left)
			left -= s.budget
			s.taken[start] = true
			s.extend(start, 0)
			s.taken[start] = false
			left, complete = left+s.budget, complete && s.budget > 0
		}
		if complete || s.best == s.limit {
			return s.best, true
		}
	}
	return s.limit, false
}

func (s *pathSearch) mark(router spw.DeviceID, taken bool) {
	s.taken[router] = taken
	for _, a := range s.devices[router].Ports {
		if taken {
			s.free[a.Peer.Device]--
		} else {
			s.free[a.Peer.Device]++
		}
	}
}

// extend tries every way on from a path's end, first to the router with the
// fewest ways left (Warnsdorff's rule).
func (s *pathSearch) extend(end spw.DeviceID, links int) {
	first := len(s.choices)
	for _, a := range s.devices[end].Ports {
		s.budget--
		switch peer := a.Peer.Device; {
		case s.taken[peer]:
		case !s.devices[peer].Router:
			s.best = max(s.best, links+1)
		case !slices.Contains(s.choices[first:], peer):
			s.choices = append(s.choices, peer)
		}
	}
	choices := s.choices[first:]
	slices.SortFunc(choices, func(a, b spw.DeviceID) int { return cmp.Or(s.free[a]-s.free[b], cmp.Compare(a, b)) })
	for _, next := range choices {
		if s.budget <= 0 || s.best == s.limit {
			break
		}
		s.mark(next, true)
		s.extend(next, links+1)
		s.mark(next, false)
	}
	s.choices = s.choices[:first]
}
