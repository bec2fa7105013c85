package conformance

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// dijkstraFrom is the time from a node to each device, if a code spends so many
// bits on each link. It shares nothing with the emulator's own bounds.
func dijkstraFrom(n *model.Network, source spw.DeviceID, bits float64) path.Shortest {
	g := simple.NewWeightedDirectedGraph(0, math.Inf(1))
	for _, l := range n.Links {
		for side, from := range l.Ends {
			device, to := n.Devices[from.Device], l.Ends[1-side].Device
			if !device.Router && from.Device != source {
				continue // a node never forwards
			}
			cost := float64(device.Delay+l.Delay) + bits*1e12/float64(l.Rates[side])
			if known, _ := g.Weight(int64(from.Device), int64(to)); cost < known {
				g.SetWeightedEdge(g.NewWeightedEdge(simple.Node(from.Device), simple.Node(to), cost))
			}
		}
	}
	return path.DijkstraFrom(simple.Node(source), g)
}

// networkText writes a network out, and gives the names of its nodes.
func networkText(n *model.Network) (text string, nodes []string) {
	var routers, links []string
	for _, d := range n.Devices {
		if d.Router {
			routers = append(routers, fmt.Sprintf("{name: %s, delay: %dps}", d.Name, d.Delay))
		} else {
			nodes = append(nodes, d.Name)
		}
	}
	for _, l := range n.Links {
		links = append(links, fmt.Sprintf("{between: [%s, %s], rate: [%dbit/s, %dbit/s], delay: %dps}",
			n.Name(l.Ends[0].Device), n.Name(l.Ends[1].Device), l.Rates[0], l.Rates[1], l.Delay))
	}
	return fmt.Sprintf("network:\n  routers: [%s]\n  nodes: [%s]\n  links: [%s]\n",
		strings.Join(routers, ", "), strings.Join(nodes, ", "), strings.Join(links, ", ")), nodes
}

// A code waits up to 8 bits for a NULL to end, lasts 14, and is checked by 2 more.
func TestAWaveOnAnIdleNetworkFollowsTheShortestPaths(t *testing.T) {
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 4))
		routers := 1 + r.IntN(10)
		n := nettest.Random(r, routers, r.IntN(8), 2+r.IntN(7))
		network, nodes := networkText(n)
		raised := 100*spw.Microsecond + spw.Time(r.IntN(10e6))
		o := play(t, "%sinterrupts: [{id: 9, source: %s, handler: [%s], at: %dps}]", network, nodes[0], strings.Join(nodes[1:], ", "), raised)
		source := spw.DeviceID(routers)
		earliest, latest := dijkstraFrom(n, source, 16), dijkstraFrom(n, source, 24)
		deliveries := o.at("", spw.InterruptDelivered)
		if len(deliveries) != len(nodes)-1 {
			t.Errorf("seed %d: %d deliveries to %d handlers", seed, len(deliveries), len(nodes)-1)
		}
		for _, e := range deliveries {
			took, least, most := float64(e.At-raised), earliest.WeightTo(int64(e.Device)), latest.WeightTo(int64(e.Device))
			if took < least || took > most {
				t.Errorf("seed %d: %s is reached in %.0f ps, outside %.0f to %.0f", seed, n.Name(e.Device), took, least, most)
			}
		}
	}
}
