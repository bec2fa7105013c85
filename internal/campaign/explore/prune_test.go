package explore

import (
	"fmt"
	"maps"
	"testing"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

// behaviour covers what the machines did and when, and not what was done to them.
type behaviour uint64

func (b *behaviour) Observe(events []spw.Event) {
	for i := range events {
		if e := &events[i]; !e.Kind.Aside() && e.Kind != spw.FaultFired && e.Kind != spw.FaultEnded {
			what := uint64(e.Kind) | uint64(e.Port)<<8 | uint64(e.Code)<<16 | uint64(e.Detail)<<32 | uint64(e.Device)<<40
			*b += behaviour(spw.Mix(spw.Mix(spw.Mix(uint64(e.At))^what) ^ uint64(e.Value)))
		}
	}
}

// outcomes is each behaviour in a search, alone and with each rule that it broke.
func outcomes(t *testing.T, spec campaign.Spec) (seen map[string]bool, runs int) {
	_, s := prepared(t, spec)
	seen = map[string]bool{}
	walk(t, s, s.root, func(n *node) {
		var b behaviour
		r, err := s.subject.RunPlan(t.Context(), n.plan, run.Options{Observers: []spw.Observer{&b}})
		must(t, err)
		seen[fmt.Sprint(b)], runs = true, runs+1
		for _, v := range r.Violations {
			seen[fmt.Sprint(b, " ", v.Rule)] = true
		}
	})
	return seen, runs
}

const threeWays = `
duration: 150us
network:
  routers: [r1, r2]
  nodes: [a, b]
  links: [a -- r1, r1 -- r2, r1 -- r2, {between: [r1, r2], delay: 3ns}, r2 -- b, a -- r2]
interrupts: [{id: 1, source: a, handler: b, at: 100us}]
`

func TestPruningLosesNoBehaviour(t *testing.T) {
	type twin struct {
		scenario, bounds string
		depth            int
	}
	twins := []twin{
		{threeWays, "", 0},
		{"testdata/held-back.yaml", "links: [gyro -- r]", 1},
		{"hazard-non-atomic-isr-cured", "faults: [disconnect, bit_flip], links: [r1 -- r3]", 1},
		{"hazard-reset-on-disconnect", "faults: [parity_error], links: [camera -- r1]", 2},
	}
	for _, c := range twins {
		pruned, fewer := outcomes(t, specOf(t, c.scenario, c.bounds, Options{Depth: c.depth}))
		whole, runs := outcomes(t, specOf(t, c.scenario, c.bounds, Options{Depth: c.depth, Unpruned: true}))
		if !maps.Equal(pruned, whole) || fewer >= runs {
			t.Errorf("%s: %d outcomes in %d runs, and unpruned %d in %d", c.scenario, len(pruned), fewer, len(whole), runs)
		}
	}
}

func TestPruningChangesNoFinding(t *testing.T) {
	findings := func(spec campaign.Spec) map[string]string {
		texts := map[string]string{}
		for _, f := range conduct(t, spec).Findings {
			texts[f.File] = f.Text
		}
		return texts
	}
	for _, h := range hazards {
		if h.cause == "scenario" && !nettest.Thorough() {
			continue
		}
		pruned := findings(specOf(t, "hazard-"+h.name, h.bounds, Options{Depth: 1}))
		if whole := findings(specOf(t, "hazard-"+h.name, h.bounds, Options{Depth: 1, Unpruned: true})); !maps.Equal(pruned, whole) {
			t.Errorf("%s has\n%v\nand unpruned\n%v", h.name, pruned, whole)
		}
	}
}
