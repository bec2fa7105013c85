package analysis

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/flood"
	"github.com/spwemu/spwemu/internal/spw"
)

// pairs counts the senders and receivers that a code joins, searching from each end.
func pairs(t *testing.T, v flood.View, senders, receivers []spw.DeviceID) (count int) {
	var from, to flood.Reach
	for _, sender := range senders {
		for _, receiver := range receivers {
			from.From(v, spw.InterruptCode(0), sender)
			to.To(v, spw.InterruptCode(0), receiver)
			if from.Has(receiver) != to.Has(sender) {
				t.Fatalf("From and To disagree about %d and %d", sender, receiver)
			}
			if from.Has(receiver) {
				count++
			}
		}
	}
	return count
}

func TestCutsAreWhatRemovingEachInTurnFinds(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for round := range 500 {
		routers := 1 + r.IntN(8)
		n := nettest.Random(r, routers, r.IntN(6), 4)
		var nodes []spw.DeviceID
		for d := range n.Devices {
			if r.IntN(4) == 0 {
				n.Devices[d].Options.Ports = map[spw.PortNumber]config.Port{spw.PortNumber(1 + r.IntN(4)): {WithholdInterrupts: spw.Only(0)}}
			}
			if d >= routers {
				nodes = append(nodes, spw.DeviceID(d))
			}
		}
		split := 1 + r.IntN(3)
		senders, receivers, v := nodes[:split], nodes[split:], flood.View{Network: n}
		whole, want := pairs(t, v, senders, receivers), map[cutPoint]bool{}
		without := func(cut cutPoint) flood.View {
			return flood.View{Network: n, Usable: func(l model.LinkID) bool {
				at := func(e spw.Endpoint) bool { return e.Device == cut.Router }
				return cut.IsLink && l != cut.Link || !cut.IsLink && !slices.ContainsFunc(n.Links[l].Ends[:], at)
			}}
		}
		for i := range routers + len(n.Links) {
			cut := cutPoint{Router: spw.DeviceID(i)}
			if i >= routers {
				cut = cutPoint{IsLink: true, Link: model.LinkID(i - routers)}
			}
			if pairs(t, without(cut), senders, receivers) < whole {
				want[cut] = true
			}
		}
		cuts, got := findCuts(v, spw.InterruptCode(0), senders, receivers), map[cutPoint]bool{}
		for _, cut := range cuts {
			if pairs(t, without(cut), []spw.DeviceID{cut.Sender}, []spw.DeviceID{cut.Receiver}) != 0 || !slices.Contains(senders, cut.Sender) {
				t.Fatalf("round %d: %+v does not part its pair", round, cut)
			}
			cut.Sender, cut.Receiver = 0, 0
			got[cut] = true
		}
		if len(cuts) != len(want) || !maps.Equal(got, want) {
			t.Fatalf("round %d: %+v, want %+v", round, cuts, want)
		}
	}
}

// Each root searched alone takes a full pass, and shares nothing with another.
func TestSharingARegionChangesNoFinding(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for round := range 500 {
		n, in := randomInterrupt(r)
		v, code := flood.View{Network: n}, spw.InterruptCode(0)
		g, roots, leaves := fromFewer(v, code, sourcesOf(in), in.Handlers)
		alone := &cutSearch{wires: g, leaves: leaves, found: make([]bool, g.size())}
		for _, root := range roots {
			alone.eachDominator(root, func(v vertex, leaf spw.DeviceID) { alone.add(v, root, leaf) })
		}
		got := findCuts(v, code, sourcesOf(in), in.Handlers)
		if len(got) != len(alone.cuts) || slices.ContainsFunc(alone.cuts, func(c cutPoint) bool { return !slices.Contains(got, c) }) {
			t.Fatalf("round %d: %+v, want %+v", round, got, alone.cuts)
		}
		want := map[spw.DeviceID][]spw.DeviceID{}
		for _, source := range sourcesOf(in) {
			for _, h := range in.Handlers {
				if source != h && (pairs(t, v, []spw.DeviceID{source}, []spw.DeviceID{h}) == 0 || v.OptionsOf(h).Masked.Has(0)) {
					want[h] = append(want[h], source)
				}
			}
		}
		if got := missed(v, in); !maps.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("round %d: handlers miss %v, want %v", round, got, want)
		}
	}
}

// randomInterrupt draws a network with some masks, and an interrupt among its nodes.
func randomInterrupt(r *rand.Rand) (*model.Network, *model.Interrupt) {
	routers := 1 + r.IntN(10)
	n := nettest.Random(r, routers, r.IntN(5), 10)
	in := &model.Interrupt{}
	for d := range n.Devices {
		if r.IntN(6) == 0 {
			n.Devices[d].Options.Ports = map[spw.PortNumber]config.Port{spw.PortNumber(1 + r.IntN(3)): {WithholdInterrupts: spw.Only(0)}}
		}
		if r.IntN(10) == 0 {
			n.Devices[d].Options.Masked = spw.Only(0)
		}
		if d >= routers && r.IntN(2) == 0 {
			in.Sources = append(in.Sources, model.Source{Node: spw.DeviceID(d)})
		}
		if d >= routers && r.IntN(2) == 0 {
			in.Handlers = append(in.Handlers, spw.DeviceID(d))
		}
	}
	return n, in
}
