package soak

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

func findingOf(t *testing.T, s *Summary, rule model.Rule, cause string) Finding {
	t.Helper()
	i := slices.IndexFunc(s.Findings, func(f Finding) bool { return f.Rule == rule && f.Cause == cause })
	if i < 0 {
		s.Print(t.Output())
		t.Fatalf("no finding of %s by %s", rule, cause)
	}
	return s.Findings[i]
}

func TestFindsEachWrongDesignFromAScenarioWithoutFaults(t *testing.T) {
	for _, hazard := range []struct {
		file, kinds string
		rule        model.Rule
		cause       string
		runs        int64
	}{
		{"reset-on-disconnect", "disconnect", model.NoOutcome, "link_error", 50},
		{"queue-while-down", "disconnect", model.DuplicateDelivery, "link_error", 200},
		{"unguarded-edge", "babble", model.FalseAck, "babble", 100},
		{"no-isr-change", "babble", model.EndlessLoop, "babble", 100},
		{"no-isr-change", "bit_flip", model.EndlessLoop, "flipped_bits", 300},
	} {
		t.Run(hazard.file+" by "+hazard.kinds, func(t *testing.T) {
			c := open(t, "testdata/"+hazard.file+".yaml", hazard.kinds)
			if len(c.Scenario.Faults) > 0 {
				t.Fatal("the scenario lists faults")
			}
			s := conduct(t, c, hazard.runs)
			findingOf(t, s, hazard.rule, hazard.cause)
			for _, f := range s.Findings {
				sc := nettest.Load(t, "%s", f.Text)
				if len(sc.Faults) != f.Faults || f.Faults > 2 || strings.Count(f.Text, "\n") > 12 {
					t.Errorf("the reproducer is not small:\n%s", f.Text)
				}
				r, err := run.Run(t.Context(), sc, run.Options{Engine: actors.Actors, Pace: actors.MaxPace})
				must(t, err)
				if breach := firstBreach(r, f.Rule); r.Verdict != result.Fail || breach == nil || breach.Explanation != f.Explanation {
					t.Errorf("on actors it does not fail with %s in the same way:\n%s", f.Rule, f.Text)
				}
			}
		})
	}
}

const lineOfThree = `
duration: 300us
network:
  routers: [r1]
  nodes: [camera, obc, payload]
  links: [camera -- r1, r1 -- obc, payload -- r1]
interrupts: [{id: 3, source: camera, handler: obc, every: 100us}]
`

func TestAGuardedEdgeHoldsAgainstTheNodeThatItGuards(t *testing.T) {
	const bounds = "soak: {faults: babble, devices: [payload]}"
	findingOf(t, conduct(t, open(t, lineOfThree+bounds), 100), model.FalseInterrupt, "babble")
	guarded := strings.Replace(lineOfThree, "[r1]", "[{name: r1, guard_edges: true}]", 1)
	for _, f := range conduct(t, open(t, guarded+bounds), 100).Findings {
		if f.Rule != model.FalseTick { // a guard knows nothing of time-codes
			t.Errorf("%s got past the guard:\n%s", f.Rule, f.Text)
		}
	}
}

func TestOneRuleBrokenForTwoCausesIsTwoFindings(t *testing.T) {
	twoIDs := strings.Replace(lineOfThree, "[{id: 3", "[{id: 5, source: camera, handler: obc}, {id: 3", 1)
	s := conduct(t, open(t, twoIDs, "babble", "bit_flip", "disconnect"), 400)
	for cause, kind := range map[string]string{"babble": "kind: babble", "flipped_bits": "kind: bit_flip"} {
		if f := findingOf(t, s, model.FalseInterrupt, cause); f.Faults != 1 || !strings.Contains(f.Text, kind) {
			t.Errorf("the reproducer for %s is\n%s", cause, f.Text)
		}
	}
	if slices.ContainsFunc(s.Findings, func(f Finding) bool { return f.Cause == "link_error" }) {
		t.Error("a disconnect is blamed for what the faults beside it did")
	}
}

func TestARuleBrokenWithoutDrawnFaultsIsBlamedOnTheScenario(t *testing.T) {
	s := conduct(t, open(t, "hazard-early-ack"), 20)
	if f := findingOf(t, s, model.DuplicateDelivery, "scenario"); f.Faults != 0 || strings.Contains(f.Text, "expect") {
		t.Errorf("the reproducer has faults, or expects its violation:\n%s", f.Text)
	}
}

func TestMaxLostHoldsOnlyWhenAsked(t *testing.T) {
	const deadline = lineOfThree + "expect: {interrupts: [{id: 3, max_lost: 0}]}\n"
	if s := conduct(t, open(t, deadline), 100); s.Verdict != result.Pass || !strings.Contains(s.Warnings[0], "hold_max_lost") {
		t.Errorf("the verdict is %s, with warnings %q", s.Verdict, s.Warnings)
	}
	findingOf(t, conduct(t, open(t, deadline+"soak: {hold_max_lost: true}"), 100), model.Late, "link_error")
	if s := conduct(t, open(t, deadline+"soak: {hold_max_lost: true, links: [payload -- r1]}"), 100); s.Verdict != result.Pass {
		t.Errorf("faults on a link that the interrupt never needs give %s", s.Verdict)
	}
}

func TestMaxRefusedHoldsOnlyWhenAsked(t *testing.T) {
	const deadline = lineOfThree + "expect: {interrupts: [{id: 3, max_refused: 0}]}\n"
	if s := conduct(t, open(t, deadline), 100); s.Verdict != result.Pass || !strings.Contains(s.Warnings[0], "max_refused") {
		t.Errorf("the verdict is %s, with warnings %q", s.Verdict, s.Warnings)
	}
	f := findingOf(t, conduct(t, open(t, deadline+"soak: {hold_max_lost: true}"), 100), model.Late, "link_error")
	r, err := run.Run(t.Context(), nettest.Load(t, "%s", f.Text), run.Options{})
	if must(t, err); r.Verdict != result.Fail {
		t.Errorf("the reproducer gives %s:\n%s", r.Verdict, f.Text)
	}
}

// A ring survives any one cut, so a smaller scenario with one fault would have
// to be another network.
func TestShrinkingKeepsTheRedundancyThatTheFaultsDefeat(t *testing.T) {
	s := conduct(t, open(t, `
duration: 300us
network:
  routers: [r1, r2, r3]
  nodes: [camera, obc, idle]
  links: [camera -- r1, r1 -- r2, r2 -- r3, r3 -- r1, obc -- r2, idle -- r3]
time_codes: {master: obc, every: 50us}
interrupts:
  - {id: 3, source: camera, handler: obc, every: 50us}
  - {id: 4, source: idle, handler: obc, every: 50us}
traffic: [{from: obc, to: idle, size: 4, on_interrupt: 4}]
expect: {interrupts: [{id: 3, max_lost: 0}, {id: 4, max_latency: 1ms}]}
soak: {faults: disconnect, links: [r1 -- r2, r3 -- r1], hold_max_lost: true}
`), 100)
	f := findingOf(t, s, model.Late, "link_error")
	sc := nettest.Load(t, "%s", f.Text)
	if len(sc.Faults) != 2 || len(sc.Links) != 5 || len(sc.Interrupts) != 1 || len(sc.Traffic) != 0 || sc.TimeCodes != nil || sc.Duration >= open(t, lineOfThree).Scenario.Duration {
		t.Errorf("want two cuts, the ring without its idle node, one interrupt, and a shorter run:\n%s", f.Text)
	}
}

func TestShrinkingThatIsStoppedStillGivesAReproducer(t *testing.T) {
	c := open(t, "testdata/reset-on-disconnect.yaml", "disconnect")
	sum := work(t, c, 50, 2)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	summary, err := c.Summarise(ctx, campaign.Progress{Part: sum, Announce: func(string) func(float64) { return func(float64) { stop() } }})
	must(t, err)
	s := summary.(*Summary)
	sc := nettest.Load(t, "%s", findingOf(t, s, model.NoOutcome, "link_error").Text)
	r, err := run.Run(t.Context(), sc, run.Options{})
	must(t, err)
	if firstBreach(r, model.NoOutcome) == nil || sc.Duration != c.Scenario.Duration || !strings.Contains(strings.Join(s.Warnings, ""), "cut short") {
		t.Errorf("want the whole run, failing, and a warning; got %v, %s and %q", sc.Duration, r.Verdict, s.Warnings)
	}
}

func TestACrashIsAFindingThatAccusesTheEmulator(t *testing.T) {
	r, err := runOnce(t.Context(), nettest.Crashing(t), run.Options{})
	must(t, err)
	if firstBreach(r, Crashed) == nil {
		t.Fatalf("the violations are %v", r.Violations)
	}
	if s := (&Summary{Findings: []Finding{{Rule: Crashed}}}); s.Outcome() != campaign.EmulatorBug {
		t.Error("a crash is taken for the network's fault")
	}
}

func TestARunThatDiffersWhenRepeatedIsAFinding(t *testing.T) {
	c := open(t, lineOfThree)
	// Only the first of the two runs uses the shared times, here another network's.
	c.setup = open(t, lineOfThree+"timing: {handler_delay: 9us}").setup
	s := conduct(t, c, 2*repeatEvery)
	if f := findingOf(t, s, NotRepeatable, "unknown"); f.Runs != 2 || s.Repeated != 2 || s.Outcome() != campaign.EmulatorBug {
		t.Errorf("%d of %d repeats differed", f.Runs, s.Repeated)
	}
}

func TestARunEndsAtAnEndlessLoop(t *testing.T) {
	sc := open(t, "hazard-crossed-waves").Scenario
	sc.Duration = 10 * spw.Millisecond
	r, err := runBriefly(t.Context(), sc, run.Options{})
	must(t, err)
	if firstBreach(r, model.EndlessLoop) == nil || r.Emulated > (sc.Duration/10).Nanoseconds() {
		t.Errorf("it ran for %v ns, and broke %d rules", r.Emulated, len(r.Violations))
	}
}
