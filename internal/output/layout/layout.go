// Package layout places the devices of a network on a plane. It imports gonum,
// model and the vocabulary.
//
// It is the emulator's inside and not for import.
package layout

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/spwemu/spwemu/internal/model"
)

// Height is that of a device's box, in the pixels that all lengths here are in.
const Height = 24

// Place gives the centre of each device's box, given its width. No coordinate
// is negative, and one network always gets the same places.
func Place(n *model.Network, widths []float64) []r2.Vec {
	at, ok := asGrid(n, widths)
	if ok {
		return at
	}
	at = make([]r2.Vec, len(n.Devices))
	parts := split(n, widths)
	for _, p := range parts {
		if p.isTree() && (len(p.devices) > mostExact || p.isStar()) {
			p.radial()
		} else {
			p.stress()
			p.separate()
		}
	}
	pack(parts, at)
	return at
}

// part is a connected piece of a network. Its slices go by place in devices.
type part struct {
	devices []int
	peers   [][]int
	widths  []float64
	at      []r2.Vec
}

func split(n *model.Network, widths []float64) (parts []*part) {
	g := simple.NewUndirectedGraph()
	for d := range n.Devices {
		g.AddNode(simple.Node(d))
	}
	for _, l := range n.Links {
		if a, b := l.Ends[0].Device, l.Ends[1].Device; a != b {
			g.SetEdge(simple.Edge{F: simple.Node(a), T: simple.Node(b)})
		}
	}
	// gonum's order is that of a map, so only its membership is used.
	home, place := make([]*part, len(n.Devices)), make([]int, len(n.Devices))
	for _, component := range topo.ConnectedComponents(g) {
		p := new(part)
		for _, node := range component {
			home[node.ID()] = p
		}
	}
	for d, p := range home {
		if place[d] = len(p.devices); place[d] == 0 {
			parts = append(parts, p)
		}
		p.devices, p.widths = append(p.devices, d), append(p.widths, widths[d])
	}
	for d, p := range home {
		var peers []int
		seen := map[int]bool{d: true}
		for _, a := range n.Devices[d].Ports {
			if peer := int(a.Peer.Device); !seen[peer] {
				seen[peer], peers = true, append(peers, place[peer])
			}
		}
		p.peers = append(p.peers, peers)
	}
	return parts
}

func (p *part) isTree() bool {
	ends := 0
	for _, peers := range p.peers {
		ends += len(peers)
	}
	return ends == 2*(len(p.devices)-1)
}

func (p *part) isStar() bool {
	return len(p.devices) > 6 && slices.ContainsFunc(p.peers, func(peers []int) bool { return len(peers) == len(p.devices)-1 })
}

func (p *part) bounds() r2.Box {
	box := r2.Box{Min: p.at[0], Max: p.at[0]}
	for i, at := range p.at {
		box.Min = r2.Vec{X: min(box.Min.X, at.X-p.widths[i]/2), Y: min(box.Min.Y, at.Y-Height/2)}
		box.Max = r2.Vec{X: max(box.Max.X, at.X+p.widths[i]/2), Y: max(box.Max.Y, at.Y+Height/2)}
	}
	return box
}

// pack sets the parts side by side, in rows.
func pack(parts []*part, at []r2.Vec) {
	const gap = 36
	area := 0.0
	for _, p := range parts {
		size := p.bounds().Size()
		area += (size.X + gap) * (size.Y + gap)
	}
	var corner r2.Vec
	bottom := 0.0
	for _, p := range parts {
		box := p.bounds()
		if corner.X > 0 && corner.X+box.Size().X > 1.4*math.Sqrt(area) {
			corner = r2.Vec{Y: bottom + gap}
		}
		for i, d := range p.devices {
			at[d] = r2.Add(corner, r2.Sub(p.at[i], box.Min))
		}
		bottom = max(bottom, corner.Y+box.Size().Y)
		corner.X += box.Size().X + gap
	}
}
