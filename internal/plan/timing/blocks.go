package timing

import (
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// blockTree is the routers' biconnected components. A simple path crosses each
// at most once. Nodes do not forward, so they belong to none.
type blockTree struct {
	network *model.Network
	blocks  []block // each before the one that it hangs from
	// tails holds the links on which a path can only begin or end: those of
	// nodes, and those that join a router to itself.
	tails []model.LinkID

	costs [][2]spw.Time // by link and sending side
	reach []reach       // by device; scratch
	dear  []spw.Time    // by device; scratch
}

// block is one biconnected component.
type block struct {
	members []member // the last is the router that it hangs from
	links   []model.LinkID
	// round bounds a path that ends by closing a cycle in the block.
	round spw.Time
}

type member struct {
	router spw.DeviceID
	// across bounds a path within the block that ends at this router.
	across spw.Time
}

func newBlockTree(n *model.Network) *blockTree {
	t := &blockTree{
		network: n,
		costs:   make([][2]spw.Time, len(n.Links)),
		reach:   make([]reach, len(n.Devices)),
		dear:    make([]spw.Time, len(n.Devices)),
	}
	for id, link := range n.Links {
		a, b := link.Ends[0].Device, link.Ends[1].Device
		if a == b || !n.Devices[a].Router || !n.Devices[b].Router {
			t.tails = append(t.tails, model.LinkID(id))
		}
	}
	s := blockSearch{tree: t, depth: make([]int, len(n.Devices))}
	for d := range n.Devices {
		if n.Devices[d].Router && s.depth[d] == 0 {
			s.visit(spw.DeviceID(d), -1, 1)
		}
	}
	return t
}

// blockSearch is Hopcroft and Tarjan's depth-first search. It is written here
// because parallel links count, and because it runs before every run.
type blockSearch struct {
	tree    *blockTree
	depth   []int
	routers []member
	links   []model.LinkID
}

// visit returns the least depth to which a link leads from the router's subtree.
func (s *blockSearch) visit(router spw.DeviceID, by model.LinkID, depth int) (low int) {
	s.depth[router], low = depth, depth
	s.routers = append(s.routers, member{router: router})
	devices := s.tree.network.Devices
	for _, a := range devices[router].Ports {
		peer := a.Peer.Device
		if a.Link == by || !devices[peer].Router || s.depth[peer] >= depth {
			continue
		}
		routers, links := len(s.routers), len(s.links)
		s.links = append(s.links, a.Link)
		if s.depth[peer] > 0 {
			low = min(low, s.depth[peer])
			continue
		}
		below := s.visit(peer, a.Link, depth+1)
		low = min(low, below)
		if below >= depth {
			s.routers = append(s.routers, member{router: router})
			s.tree.blocks = append(s.tree.blocks, block{
				members: append([]member(nil), s.routers[routers:]...),
				links:   append([]model.LinkID(nil), s.links[links:]...),
			})
			s.routers, s.links = s.routers[:routers], s.links[:links]
		}
	}
	return low
}

// weigh sets the cost of each wire. Within a block, each router counts once,
// with its dearest output.
func (t *blockTree) weigh(cost func(link *model.Link, side int) spw.Time) {
	links := t.network.Links
	for id := range links {
		t.costs[id] = [2]spw.Time{cost(&links[id], 0), cost(&links[id], 1)}
	}
	for i := range t.blocks {
		b := &t.blocks[i]
		for _, id := range b.links {
			for side, end := range links[id].Ends {
				t.dear[end.Device] = max(t.dear[end.Device], t.costs[id][side])
			}
		}
		b.round = 0
		for _, m := range b.members {
			b.round = b.round.Plus(t.dear[m.router])
		}
		for j, m := range b.members {
			b.members[j].across = b.round
			if b.round != spw.Never {
				b.members[j].across -= t.dear[m.router]
			}
			t.dear[m.router] = 0
		}
	}
}
