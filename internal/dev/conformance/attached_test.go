package conformance

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// attachedScenario has two attached nodes, one with two links, that send long
// packets in pieces and stop reading now and then, beside traffic of their own.
func attachedScenario(seed uint64) string {
	r := rand.New(rand.NewPCG(seed, 8))
	var text strings.Builder
	fmt.Fprintf(&text, `
duration: 2ms
network:
  rate: %dMbit/s
  delay: %dns
  routers: [r1, r2]
  nodes: [{name: a, attach: 0}, {name: b, attach: 0}, c]
  links: [a -- r1, {between: [r1, r2], rate: %dMbit/s}, r2 -- b, r2 -- c, b -- r1]
traffic: [{from: c, to: b, size: 300, mean_gap: 400us}, {from: a, to: c, size: 500, every: 700us}]
faults: [{kind: disconnect, link: a -- r1, at: %dus, for: 5us}, {kind: stall, device: b, at: %dus, for: 40us}]
inputs:
`, 20+r.IntN(100), r.IntN(900), 10+r.IntN(100), 100+r.IntN(1800), r.IntN(1800))
	for range 30 {
		fmt.Fprintf(&text, "  - {at: %dus, node: %c, ", r.IntN(2000), 'a'+r.IntN(2))
		if r.IntN(4) == 0 {
			fmt.Fprintf(&text, "reading: %v}\n", r.IntN(3) > 0)
			continue
		}
		data := []byte{byte(32 + r.IntN(3))}
		for range r.IntN(700) {
			data = append(data, byte(r.Uint32()))
		}
		fmt.Fprintf(&text, "data: \"%x\"%s}\n", data, []string{"", ", end: eop", ", end: eop", ", end: eep"}[r.IntN(4)])
	}
	return text.String()
}

func TestAttachedNodesStreamRunsAsEveryCharacterAlone(t *testing.T) {
	scenarios := uint64(8)
	if nettest.Thorough() {
		scenarios = 1000
	}
	for seed := range scenarios {
		streamed := play(t, "%s", attachedScenario(seed))
		if streamed.mustRepeat("every character alone", run.Options{Slow: port.Slow{EveryChar: true}}); t.Failed() {
			t.Fatalf("seed %d", seed)
		}
	}
}

// A batch is so many steps or one streamed run, so fewer batches mean fewer steps.
func TestAttachedNodesPacketsAreStreamed(t *testing.T) {
	sc := nettest.Load(t, `{network: {routers: [r1, r2], nodes: [a, b], node_defaults: {attach: 0}, links: [a -- r1, r1 -- r2, r2 -- b]},
duration: 5ms, inputs: {at: 0, node: a, data: "%s", end: eop}}`, strings.Repeat("21", 40_000))
	batches := func(slow port.Slow) (n int) {
		o := playWith(t, sc, run.Options{Slow: slow, Progress: func(spw.Time) { n++ }}).mustPass()
		if got := o.at("b", spw.PacketReceived); len(got) != 1 || got[0].Bytes() != 39_999 {
			t.Fatalf("b received %v", got)
		}
		return n
	}
	if streamed, alone := batches(port.Slow{}), batches(port.Slow{EveryChar: true}); 2*streamed > alone {
		t.Errorf("%d batches, against %d with every character alone", streamed, alone)
	}
}
