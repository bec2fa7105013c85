package analysis

import (
	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/flow"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/flood"
	"github.com/spwemu/spwemu/internal/spw"
)

// direction turns a device's own side of a link into the side that sends.
type direction int

const (
	forward  direction = iota // from senders to receivers
	backward                  // from receivers to senders
)

// vertex is a device or, counting on from the last device, a link.
type vertex int64

const noVertex vertex = -1

// wires is the ways that a code can go, as a graph. A search starts at a root, and
// ends at leaves, which are the nodes at the code's other end.
type wires struct {
	view flood.View
	code spw.Code
	way  direction
}

// fromFewer is the graph whose roots are the shorter of two lists.
func fromFewer(v flood.View, code spw.Code, senders, receivers []spw.DeviceID) (g wires, roots, leaves []spw.DeviceID) {
	if len(receivers) < len(senders) {
		return wires{v, code, backward}, receivers, senders
	}
	return wires{v, code, forward}, senders, receivers
}

func (g wires) size() int { return len(g.view.Network.Devices) + len(g.view.Network.Links) }

func (g wires) reversed() wires { return wires{g.view, g.code, 1 - g.way} }

func (g wires) passes(a model.Attachment) bool {
	return g.view.Obstacle(a.Link, a.Side^int(g.way), g.code) == flood.None
}

func (g wires) spread(r *flood.Reach, roots ...spw.DeviceID) {
	if g.way == forward {
		r.From(g.view, g.code, roots...)
	} else {
		r.To(g.view, g.code, roots...)
	}
}

// eachNext visits the vertices that follow one. No node but the root has any.
func (g wires) eachNext(root spw.DeviceID, v vertex, visit func(vertex)) {
	n := g.view.Network
	devices := vertex(len(n.Devices))
	switch {
	case v >= devices:
		link := model.LinkID(v - devices)
		for side := range 2 {
			if g.passes(model.Attachment{Link: link, Side: side}) {
				visit(vertex(n.Links[link].Ends[1-side].Device))
			}
		}
	case n.Devices[v].Router || v == vertex(root):
		for _, a := range n.Devices[v].Ports {
			if g.passes(a) {
				visit(devices + vertex(a.Link))
			}
		}
	}
}

// dominators gives for each vertex the nearest other that every way from the root
// to it passes, or noVertex.
func (g wires) dominators(root spw.DeviceID) []vertex {
	tree := flow.Dominators(simple.Node(root), rooted{wires: g, root: root})
	above := make([]vertex, g.size())
	for v := range above {
		above[v] = noVertex
		if d := tree.DominatorOf(int64(v)); d != nil {
			above[v] = vertex(d.ID())
		}
	}
	return above
}

// rooted is wires as gonum wants them.
type rooted struct {
	graph.Directed // the dominator search calls only From
	wires          wires
	root           spw.DeviceID
}

func (g rooted) From(id int64) graph.Nodes {
	var next []graph.Node
	g.wires.eachNext(g.root, vertex(id), func(v vertex) { next = append(next, simple.Node(v)) })
	return iterator.NewOrderedNodes(next)
}
