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

// cutPoint is a link or a router whose loss alone keeps a sender's code from a receiver.
type cutPoint struct {
	IsLink           bool
	Link             model.LinkID
	Router           spw.DeviceID
	Sender, Receiver spw.DeviceID
}

// findCuts finds each such link and router once, with one pair that it parts. They
// are dominators, which take near-linear time for each device of the shorter list.
func findCuts(v flood.View, code spw.Code, senders, receivers []spw.DeviceID) []cutPoint {
	g := wires{view: v, code: code, way: forward}
	roots, leaves := senders, receivers
	if len(receivers) < len(senders) {
		roots, leaves, g.way = receivers, senders, backward
	}
	var cuts []cutPoint
	devices := int64(len(v.Network.Devices))
	found := map[int64]bool{}
	for _, root := range roots {
		g.root = root
		tree := flow.Dominators(simple.Node(root), g)
		walked := map[int64]bool{int64(root): true}
		for _, leaf := range leaves {
			for n := tree.DominatorOf(int64(leaf)); n != nil && !walked[n.ID()]; n = tree.DominatorOf(n.ID()) {
				if walked[n.ID()] = true; found[n.ID()] {
					continue
				}
				found[n.ID()] = true
				pair := [...]spw.DeviceID{root, leaf}
				cut := cutPoint{IsLink: n.ID() >= devices, Sender: pair[g.way], Receiver: pair[1-g.way]}
				if cut.IsLink {
					cut.Link = model.LinkID(n.ID() - devices)
				} else {
					cut.Router = spw.DeviceID(n.ID())
				}
				cuts = append(cuts, cut)
			}
		}
	}
	return cuts
}

// wires is the ways that one device's code can go, as a graph whose vertices are
// the devices and then the links.
type wires struct {
	graph.Directed // the dominator search calls only From
	view           flood.View
	code           spw.Code
	root           spw.DeviceID
	way            direction
}

// direction turns a device's own side of a link into the side that sends.
type direction int

const (
	forward direction = iota
	backward
)

func (g wires) passes(a model.Attachment) bool {
	return g.view.Obstacle(a.Link, a.Side^int(g.way), g.code) == flood.None
}

func (g wires) From(id int64) graph.Nodes {
	var next []graph.Node
	n := g.view.Network
	devices := int64(len(n.Devices))
	switch {
	case id >= devices:
		link := model.LinkID(id - devices)
		for side := range 2 {
			if g.passes(model.Attachment{Link: link, Side: side}) {
				next = append(next, simple.Node(n.Links[link].Ends[1-side].Device))
			}
		}
	case n.Devices[id].Router || id == int64(g.root):
		for _, a := range n.Devices[id].Ports {
			if g.passes(a) {
				next = append(next, simple.Node(devices+int64(a.Link)))
			}
		}
	}
	return iterator.NewOrderedNodes(next)
}
