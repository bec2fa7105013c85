package flood_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/flood"
	"github.com/spwemu/spwemu/internal/spw"
)

func TestReach(t *testing.T) {
	// c hangs from b, which is a node and so never forwards.
	const text = `network: {routers: [{name: r, %s}], nodes: [a, b, c], links: [a -- r, r -- b, b -- c]}`
	for options, want := range map[string][2]string{ // for interrupt 3, and for acknowledge 3
		"support: full":                        {"a r b", "a r b"},
		"support: unack_only":                  {"a r b", "a"},
		"support: ignore":                      {"a", "a"},
		"support: legacy":                      {"a", "a"},
		"power: off":                           {"a", "a"},
		"ports: {1: {receive_interrupts: 4}}":  {"a", "a r b"},
		"ports: {1: {receive_interrupts: 3}}":  {"a r b", "a r b"},
		"ports: {2: {send_acks: false}}":       {"a r b", "a r"},
		"ports: {2: {receive_acks: false}}":    {"a r b", "a r b"},
		"ports: {2: {start: disabled}}":        {"a r", "a r"},
		"ports: {2: {send_interrupts: false}}": {"a r", "a r b"},
	} {
		n := &nettest.Load(t, text, options).Network
		for i, code := range []spw.Code{spw.InterruptCode(3), spw.AckCode(3)} {
			var reach flood.Reach
			reach.From(flood.View{Network: n}, code, nettest.Find(t, n, "a"))
			var names []string
			for _, d := range reach.Devices() {
				names = append(names, n.Name(d))
			}
			if got := strings.Join(names, " "); got != want[i] {
				t.Errorf("%s: %s reaches %s, want %s", options, code, got, want[i])
			}
		}
	}
}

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
		whole, want := pairs(t, v, senders, receivers), map[flood.Cut]bool{}
		without := func(cut flood.Cut) flood.View {
			return flood.View{Network: n, Usable: func(l model.LinkID) bool {
				at := func(e spw.Endpoint) bool { return e.Device == cut.Router }
				return cut.IsLink && l != cut.Link || !cut.IsLink && !slices.ContainsFunc(n.Links[l].Ends[:], at)
			}}
		}
		for i := range routers + len(n.Links) {
			cut := flood.Cut{Router: spw.DeviceID(i)}
			if i >= routers {
				cut = flood.Cut{IsLink: true, Link: model.LinkID(i - routers)}
			}
			if pairs(t, without(cut), senders, receivers) < whole {
				want[cut] = true
			}
		}
		cuts, got := v.Cuts(spw.InterruptCode(0), senders, receivers), map[flood.Cut]bool{}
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
