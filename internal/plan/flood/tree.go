package flood

import (
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// Tree is the links that join a code's sources and handlers without a loop: the
// shortest ways from the first source, and then from any that those miss.
func Tree(v View, code spw.Code, sources, handlers []spw.DeviceID) (links []model.LinkID) {
	g := grower{View: v, code: code, sources: sources, from: make([]*model.Attachment, len(v.Network.Devices))}
	g.seen = make([]bool, len(g.from))
	for _, root := range sources {
		if g.seen[root] {
			continue
		}
		g.seen[root] = true
		ports := v.Network.Devices[root].Ports
		if len(sources) == 1 {
			g.grow(ports)
			break
		}
		// A node never forwards, so the others must not be joined through this one.
		for i := range ports {
			g.grow(ports[i : i+1])
		}
	}
	for _, d := range slices.Concat(sources, handlers) {
		for a := g.from[d]; a != nil; a = g.from[d] {
			links, g.from[d] = append(links, a.Link), nil
			d = v.Network.Links[a.Link].Ends[a.Side].Device
		}
	}
	return links
}

type grower struct {
	View
	code    spw.Code
	sources []spw.DeviceID
	seen    []bool
	from    []*model.Attachment // by device: the port that leads to it
}

// grow spreads breadth first from some ports.
func (g *grower) grow(first []model.Attachment) {
	for queue := [][]model.Attachment{first}; len(queue) > 0; queue = queue[1:] {
		for i, a := range queue[0] {
			peer := a.Peer.Device
			joins := g.passes(a, g.code, forward) || slices.Contains(g.sources, peer) && g.passes(a, g.code, backward)
			if g.seen[peer] || !joins {
				continue
			}
			g.seen[peer], g.from[peer] = true, &queue[0][i]
			if device := &g.Network.Devices[peer]; device.Router {
				queue = append(queue, device.Ports)
			}
		}
	}
}
