package timing

import (
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// Paper is the figures of "Distributed Interrupts Mechanism Verification and
// Investigation by Modeling on SDL and SystemC". They are estimates, not bounds.
type Paper struct {
	// PLen is the most links on a simple path between two nodes or, unless
	// PLenExact, an upper bound on that.
	PLen      int
	PLenExact bool
	// D is the most links on a shortest path between two nodes.
	D int

	TIPMax, TH, TIMax, TIMean, TR, TN spw.Time
}

// PaperFigures applies the paper's formulas, with the slowest link and the
// slowest router. All are 0 if no two nodes are joined.
func PaperFigures(n *model.Network) Paper {
	p := Paper{D: diameter(n), PLenExact: true}
	if p.D == 0 {
		return p
	}
	p.PLen, p.PLenExact = longestPath(n, p.D)

	var bit, router spw.Time
	for _, link := range n.Links {
		bit = max(bit, link.Rates[0].BitTime(), link.Rates[1].BitTime())
	}
	for d := range n.Devices {
		if n.Devices[d].Router {
			router = max(router, n.Devices[d].Delay)
		}
	}
	code := spw.CodeBits * bit
	over := func(links int, ahead spw.Time) spw.Time {
		return times(int64(links-1), router.Plus(code-bit+ahead*code)).Plus(times(int64(links), code))
	}
	p.TIPMax, p.TIMax, p.TIMean = over(p.PLen, spw.StandardIDs-1), over(p.D, spw.StandardIDs-1), over(p.D, 2)
	p.TH = p.TIPMax.Plus(p.TIPMax / 2)
	p.TR = times(4, p.TIMax).Plus(times(3, p.TIPMax))
	p.TN = p.TR.Plus(p.TIPMax)
	return p
}

// diameter is the paper's D. A way from node to node passes only routers.
func diameter(n *model.Network) (longest int) {
	peers := make([][]spw.DeviceID, len(n.Devices))
	router := make([]bool, len(n.Devices))
	for d := range n.Devices {
		router[d] = n.Devices[d].Router
		for _, a := range n.Devices[d].Ports {
			peers[d] = append(peers[d], a.Peer.Device)
		}
	}
	depth := make([]int32, len(n.Devices))
	var queue []spw.DeviceID
	for from := range n.Devices {
		if router[from] {
			continue
		}
		clear(depth)
		depth[from], queue = 1, append(queue[:0], spw.DeviceID(from))
		for i := 0; i < len(queue); i++ {
			here := depth[queue[i]]
			for _, peer := range peers[queue[i]] {
				if depth[peer] != 0 {
					continue
				}
				if depth[peer] = here + 1; router[peer] {
					queue = append(queue, peer)
				} else {
					longest = max(longest, int(here))
				}
			}
		}
	}
	return longest
}
