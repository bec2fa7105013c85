package timing_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
)

const (
	ns = spw.Nanosecond
	us = spw.Microsecond
)

// chain has 100, 10 and 100 Mbit/s links. With one identifier they cost
// 800+160, 1400+1600+5 and 800+160 ns, and each router 200 ns.
const (
	chain = `
network:
  routers: [r1, r2]
  nodes: [camera, obc]
  links: [camera -- r1, {between: [r1, r2], rate: 10Mbit/s, delay: 5ns}, r2 -- obc]
`
	chainWave = 5325 * ns
	// oneAhead is what one more code at each output adds.
	oneAhead = (140 + 1400 + 140) * ns
)

func TestBoundCountsWhatMayGoFirst(t *testing.T) {
	const one = "interrupts: [{id: 3, source: camera, handler: obc}]\n"
	for _, c := range []struct {
		name, text string
		want       spw.Time
	}{
		{"one identifier", one, chainWave},
		{"each other identifier once", "interrupts: [{id: 0-31, source: camera, handler: obc}]", chainWave + 31*oneAhead},
		{"a short time counts twice", one[:len(one)-2] + ", {id: 4, source: camera, handler: obc, timing: {source_gap: 1us}}]", chainWave + 2*oneAhead},
		{"but not against itself", one + "timing: {handler_delay: 1us}", chainWave},
		{"rare time-codes", one + "time_codes: {master: obc, every: 1ms}", chainWave + oneAhead},
		// Jitter is 5325 ns. (800+5325)/(5000-140)+1 is 2, as is (1400+5325)/(5000-1400)+1.
		{"dense time-codes", one + "time_codes: {master: obc, every: 5us}", chainWave + 2*oneAhead},
		{"a burst of time-codes", one + "time_codes: {master: obc, at: [1us, 1.001us, 1.002us]}", chainWave + 3*oneAhead},
		// The mean count in a window is about 0.007: P(N>3) is 1e-10, P(N>2) is 6e-8.
		{"Poisson time-codes", one + "time_codes: {master: obc, mean_gap: 1.5ms}", chainWave + 3*oneAhead},
	} {
		if p := timing.NewPlan(nettest.Load(t, chain+"%s", c.text)); p.Wave != c.want || p.Latency != c.want {
			t.Errorf("%s: wave %s and latency %s, want %s", c.name, p.Wave, p.Latency, c.want)
		}
	}
}

// walk tries every simple path from a node, and returns the dearest to another
// given node and the dearest with one last link to anywhere.
func walk(n *model.Network, from, to spw.DeviceID, cost func(spw.DeviceID, model.Attachment) spw.Time) (latency, wave spw.Time) {
	var extend func(path []spw.DeviceID, by model.LinkID, sum spw.Time)
	extend = func(path []spw.DeviceID, by model.LinkID, sum spw.Time) {
		here := path[len(path)-1]
		for _, a := range n.Devices[here].Ports {
			if a.Link == by {
				continue
			}
			next, total := a.Peer.Device, sum+cost(here, a)
			if wave = max(wave, total); next == to {
				latency = max(latency, total)
			}
			if n.Devices[next].Router && !slices.Contains(path, next) {
				extend(append(path, next), a.Link, total)
			}
		}
	}
	extend([]spw.DeviceID{from}, -1, 0)
	return latency, wave
}

func TestBoundCoversEveryPathAndIsExactOnTrees(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for round := range 3000 {
		routers, extra := 1+r.IntN(8), r.IntN(2)*r.IntN(7)
		n := nettest.Random(r, routers, extra, 2+r.IntN(4))
		source, handler := spw.DeviceID(routers), spw.DeviceID(routers+1)
		cost := func(d spw.DeviceID, a model.Attachment) spw.Time {
			link := n.Links[a.Link]
			bit := link.Rates[a.Side].BitTime()
			return n.Devices[d].Delay + max(14*bit, 800*ns) + 16*bit + link.Delay
		}
		latency, out := walk(n, source, handler, cost)
		_, back := walk(n, handler, source, cost)
		wave := max(out, back)
		p := timing.NewPlan(&model.Scenario{Network: *n, Interrupts: []model.Interrupt{
			{Sources: []model.Source{{Node: source}}, Handlers: []spw.DeviceID{handler}},
		}})
		if p.Wave < wave || p.Latency < latency || p.Latency > p.Wave || extra == 0 && (p.Wave != wave || p.Latency != latency) {
			t.Fatalf("round %d: wave %s and latency %s, but the dearest paths take %s and %s", round, p.Wave, p.Latency, wave, latency)
		}
	}
}

func TestRingIsBoundByItsWholeRound(t *testing.T) {
	p := timing.NewPlan(nettest.Load(t, "network: {generate: {shape: ring, size: 6}}\ninterrupts: [{id: 0, source: n0, handler: n1}]"))
	if want := 960*ns + 6*1160*ns; p.Wave != want || p.Latency != want {
		t.Errorf("wave %s and latency %s, want %s", p.Wave, p.Latency, want)
	}
}

func BenchmarkNewPlan(b *testing.B) {
	for _, size := range []string{"2x2", "4x4", "70x70"} {
		for _, ids := range []string{"0", "0-31"} {
			s := nettest.Load(b, "network: {generate: {shape: torus, size: %s}}\ninterrupts: [{id: %s, source: n0, handler: n3}]", size, ids)
			b.Run(fmt.Sprintf("%s/ids=%s", size, ids), func(b *testing.B) {
				for b.Loop() {
					timing.NewPlan(s)
				}
			})
		}
	}
}
