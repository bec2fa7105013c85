package fmea

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// reaches searches the graph without one link and one device. Only routers pass codes on.
func reaches(n *model.Network, from, to spw.DeviceID, cut model.LinkID, dead int) bool {
	seen, open := map[spw.DeviceID]bool{from: true}, []spw.DeviceID{from}
	for ; len(open) > 0; open = open[1:] {
		for _, a := range n.Devices[open[0]].Ports {
			if peer := a.Peer.Device; a.Link != cut && int(peer) != dead && !seen[peer] {
				if seen[peer] = true; n.Devices[peer].Router {
					open = append(open, peer)
				}
			}
		}
	}
	return seen[to]
}

func separators(n *model.Network, from, to spw.DeviceID) (names []string) {
	for link := range model.LinkID(len(n.Links)) {
		if !reaches(n, from, to, link, -1) {
			names = append(names, n.LinkName(link))
		}
	}
	for d, device := range n.Devices {
		if d != int(from) && d != int(to) && !reaches(n, from, to, -1, d) {
			names = append(names, device.Name)
		}
	}
	return names
}

func writeNetwork(n *model.Network) string {
	var routers, nodes, links []string
	for _, d := range n.Devices {
		if d.Router {
			routers = append(routers, fmt.Sprintf("{name: %s, delay: %s}", d.Name, d.Delay))
		} else {
			nodes = append(nodes, d.Name)
		}
	}
	for _, l := range n.Links {
		links = append(links, fmt.Sprintf("{between: [%s.%d, %s.%d], rate: [%s, %s], delay: %s}",
			n.Name(l.Ends[0].Device), l.Ends[0].Port, n.Name(l.Ends[1].Device), l.Ends[1].Port, l.Rates[0], l.Rates[1], l.Delay))
	}
	return fmt.Sprintf("network:\n  routers: [%s]\n  nodes: [%s]\n  links: [%s]\n", strings.Join(routers, ", "), strings.Join(nodes, ", "), strings.Join(links, ", "))
}

func TestSinglePointsOfAnInterruptAreTheBridgesAndCutVertices(t *testing.T) {
	networks, found := uint64(20), 0
	if nettest.Thorough() {
		networks = 200
	}
	for seed := range networks {
		r := rand.New(rand.NewPCG(seed, 0))
		routers := 1 + r.IntN(8)
		n := nettest.Random(r, routers, r.IntN(5), 2+r.IntN(3))
		text := writeNetwork(n) + "duration: 8ms\ninterrupts: {id: 5, source: n0, handler: n1, every: 1500us}\n"
		if seed%2 == 0 {
			text += "expect: {interrupts: {id: 5, max_lost: 0, max_refused: 0}}\n"
		}
		s, want := analyse(t, text, Options{}), separators(n, spw.DeviceID(routers), spw.DeviceID(routers+1))
		if found += len(want); !slices.Equal(s.SinglePoints, want) || !slices.Equal(s.titles(OwnEnd), []string{"n0 fails", "n1 fails"}) {
			t.Errorf("%q and the own ends %q, want %q, in\n%s", s.SinglePoints, s.titles(OwnEnd), want, text)
		}
	}
	if found < int(networks) {
		t.Errorf("only %d separators in all", found)
	}
}
