package explore

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/campaign/soak"
	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

const oneLink = `
duration: 200us
network: {nodes: [a, b], links: [a -- b]}
interrupts: [{id: 3, source: a, handler: b, at: 100us}]
`

func TestAFaultIsPlacedAtEachSymbolStretchAndState(t *testing.T) {
	runner, s := prepared(t, specOf(t, oneLink, "faults: [parity_error], links: [a -> b]", Options{Depth: 1, Unpruned: true}))
	// ErrorReset, ErrorWait and Connecting, while Ready and Started begin with the
	// first NULL. Then 7 FCTs, a stretch with its two places, the interrupt, and
	// a last stretch. The first NULL is also the stretch before the FCTs.
	if want := 3 + 1 + 7 + 2 + 1 + 1; len(s.root.children) != want {
		t.Errorf("%d places, want %d: %v", len(s.root.children), want, s.root.children)
	}
	lost, refused := 0, 0
	walk(t, s, s.root, func(n *node) {
		lost, refused = lost+int(n.result.Interrupts[0].Lost), refused+int(n.result.Interrupts[0].Refused)
	})
	if lost != 1 || refused != 1 {
		t.Errorf("%d faults hit the interrupt and %d had the link down for it; want one of each", lost, refused)
	}
	if sum := summarise(t, runner, work(t, runner, runner.Cases, 1)); sum.Runs != sum.Space.Estimate || sum.Space.Faults[0].Fired != sum.Runs-1 {
		t.Errorf("%d runs of %+v", sum.Runs, sum.Space)
	}
}

func TestTheSecondFaultStrikesTheRestartThatTheFirstCauses(t *testing.T) {
	_, s := prepared(t, specOf(t, oneLink, "faults: [parity_error], links: [a -> b]", Options{Depth: 2}))
	plans, inRestart := map[string]bool{}, 0
	walk(t, s, s.root, func(n *node) {
		name := fmt.Sprint(n.plan)
		if plans[name] {
			t.Errorf("%s is run twice", name)
		}
		plans[name] = true
		// With no fault, nothing but NULLs crosses after the interrupt.
		if f := n.plan.Faults; len(f) == 2 && f[1].At > 110*spw.Microsecond {
			inRestart++
		}
	})
	if inRestart < 7 {
		t.Errorf("%d runs strike a restart, which has 7 FCTs", inRestart)
	}
}

func TestCodesSwapOnlyWithinABitTime(t *testing.T) {
	for want, times := range map[string][]spw.Time{
		"[[1 2 3] [1 3 2] [2 1 3] [2 3 1] [3 1 2] [3 2 1]]": {0, 0, 9},
		"[[1 2 3] [1 3 2] [2 1 3]]":                         {0, 5, 10},
	} {
		var r race
		for i, at := range times {
			r = append(r, fabric.Arrival{At: at, End: spw.Endpoint{Port: spw.PortNumber(i + 1)}})
		}
		if got := fmt.Sprint(r.orders(10)); got != want {
			t.Errorf("codes at %v are taken as %s", times, got)
		}
	}
}

func TestEveryOrderAppliesAndARaceMayFollowAFault(t *testing.T) {
	// The way by port 1 is the shortest, so the other two race only once it is cut.
	const uneven = `
duration: 150us
network:
  nodes: [a, b]
  links: [a -- b.1, {between: [a, b.2], delay: 30ns}, {between: [a, b.3], delay: 33ns}]
interrupts: [{id: 1, source: a, handler: b, at: 100us}]
`
	_, s := prepared(t, specOf(t, uneven, "faults: [disconnect], links: [a -> b.1]", Options{Depth: 1}))
	var pinned []soak.Plan
	walk(t, s, s.root, func(n *node) {
		if strings.Contains(strings.Join(n.result.Warnings, ""), "never applied") {
			t.Errorf("%+v: %q", n.plan, n.result.Warnings)
		}
		if slices.ContainsFunc(n.plan.Orders, func(o model.Order) bool { return o.Device == 1 && slices.Equal(o.Ports, []spw.PortNumber{3, 2}) }) {
			pinned = append(pinned, n.plan)
		}
	})
	if len(pinned) == 0 || slices.ContainsFunc(pinned, func(p soak.Plan) bool { return len(p.Faults) == 0 }) {
		t.Errorf("want port 3 first, and only after a cut; got %+v", pinned)
	}
}

func TestOneSummaryForAnyJobsAndShardsButOnlyTheWholeIsComplete(t *testing.T) {
	spec := specOf(t, "testdata/held-back.yaml", "links: [obc -> r]", Options{Depth: 1})
	runner, _ := prepared(t, spec)
	encode := func(s *Summary) string {
		text, err := json.Marshal(s)
		must(t, err)
		return string(text)
	}
	whole, merged := summarise(t, runner, work(t, runner, runner.Cases, 1)), Kind.NewPart()
	for _, number := range []int64{3, 1, 2} {
		spec.Shard = campaign.Shard{Number: number, Of: 3}
		shard, _ := prepared(t, spec)
		sum := work(t, shard, spec.Shard.Share(shard.Cases), 3)
		if summarise(t, shard, sum).Complete {
			t.Errorf("shard %d is called complete", number)
		}
		stored, err := json.Marshal(sum)
		must(t, err)
		read := Kind.NewPart()
		must(t, json.Unmarshal(stored, read))
		merged.Merge(read)
	}
	if got := summarise(t, runner, merged); encode(got) != encode(whole) || !got.Complete || len(got.Findings) == 0 {
		t.Errorf("merged:\n%s\nwhole:\n%s", encode(got), encode(whole))
	}
}

func TestCasesTakeEachChoiceOnce(t *testing.T) {
	for n := 1; n < 200; n++ {
		taken := make([]bool, n)
		for i := range n {
			taken[scatter(i, n)] = true
		}
		if i := slices.Index(taken, false); i >= 0 {
			t.Errorf("choice %d of %d is left out", i, n)
		}
	}
}

func TestAStoppedSearchIsInconclusive(t *testing.T) {
	spec := specOf(t, oneLink, "", Options{Depth: 1})
	runner, _ := prepared(t, spec)
	unprepared, err := campaign.Kinds{Kind}.Open(spec)
	must(t, err)
	for _, s := range []*Summary{summarise(t, runner, work(t, runner, runner.Cases-1, 2)), summarise(t, unprepared, Kind.NewPart())} {
		var printed strings.Builder
		if s.Print(&printed); s.Complete || s.Verdict != result.Inconclusive || !strings.Contains(printed.String(), "not complete") {
			t.Errorf("a stopped search says:\n%s", &printed)
		}
	}
}

func TestEveryKindIsPlacedAndCanBeWrittenDown(t *testing.T) {
	s := conduct(t, specOf(t, oneLink, "faults: [all, fail, hang], links: [a -> b], devices: [b]", Options{Depth: 1}))
	if want := len(model.FaultKinds()) - 1; len(s.Space.Faults) != want || !strings.Contains(strings.Join(s.Warnings, ""), "noise is not placed") {
		t.Errorf("want all kinds but noise; got %+v and %q", s.Space.Faults, s.Warnings)
	}
	for _, f := range s.Space.Faults {
		if f.Fired == 0 {
			t.Errorf("no %s fired", f.Kind)
		}
	}
	forged := findingsOf(s, model.FalseInterrupt)
	if !slices.ContainsFunc(forged, func(f soak.Finding) bool { return f.Cause == "flipped_bits" }) {
		t.Errorf("no flip forged an interrupt: %+v", forged)
	}
	for _, f := range s.Findings {
		requireReplay(t, f)
	}
}
