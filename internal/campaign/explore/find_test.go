package explore

import (
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/campaign/soak"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/engine"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
)

// No guard can stop a handler's own acknowledges, so only the heater babbles.
const babblingHeater = "faults: [babble], devices: [heater]"

var hazards = []struct {
	name, bounds string
	rule         model.Rule
	cause        string
}{
	{"early-ack", "", model.DuplicateDelivery, "scenario"},
	{"crossed-waves", "faults: [babble]", model.EndlessLoop, "babble"},
	{"reset-on-disconnect", "", model.NoOutcome, "link_error"},
	{"non-atomic-isr", "", model.DuplicateForward, "scenario"},
	{"babbling-ack", babblingHeater, model.FalseAck, "babble"},
	{"short-queue", "", model.FIFOOverflow, "scenario"},
	{"stale-code", "", model.DuplicateDelivery, "link_error"},
	{"legacy-tick", "", model.FalseTick, "scenario"},
}

func findingsOf(s *Summary, rule model.Rule) []soak.Finding {
	return slices.DeleteFunc(slices.Clone(s.Findings), func(f soak.Finding) bool { return f.Rule != rule })
}

func requireReplay(t *testing.T, f soak.Finding) {
	t.Helper()
	for _, kind := range []actors.Kind{actors.Inline, actors.Actors} {
		r, err := run.Run(t.Context(), nettest.Load(t, "%s", f.Text), run.Options{Engine: kind, Pace: engine.MaxPace})
		must(t, err)
		same := func(v result.Violation) bool { return v.Rule == f.Rule && v.Explanation == f.Explanation }
		if r.Verdict != result.Fail || !slices.ContainsFunc(r.Violations, same) {
			t.Errorf("on %s, this does not break %s as it was told:\n%s", kind, f.Rule, f.Text)
		}
	}
}

func TestEachHazardIsFoundAndNotInItsCuredTwin(t *testing.T) {
	for _, h := range hazards {
		t.Run(h.name, func(t *testing.T) {
			found := findingsOf(conduct(t, specOf(t, "hazard-"+h.name, h.bounds, Options{Depth: 1})), h.rule)
			if len(found) != 1 || found[0].Cause != h.cause {
				t.Fatalf("want %s by %s; got %+v", h.rule, h.cause, found)
			}
			requireReplay(t, found[0])
			cured := conduct(t, specOf(t, "hazard-"+h.name+"-cured", h.bounds, Options{Depth: 1}))
			if !cured.Complete || len(findingsOf(cured, h.rule)) > 0 || h.bounds == "" && cured.Verdict != result.Pass {
				t.Errorf("the cured twin: complete is %v, with %+v", cured.Complete, cured.Findings)
			}
		})
	}
}

// This hazard takes two faults, so its stall stays and only the link error is sought.
func TestRunWithoutAnFCTIsFoundBesideTheScenariosOwnStall(t *testing.T) {
	for name, want := range map[string]int{"hazard-run-without-fct": 1, "hazard-run-without-fct-cured": 0} {
		spec := specOf(t, name, "faults: [parity_error], links: [obc -> camera]", Options{Depth: 1})
		spec.Scenario += "faults: [{kind: stall, device: obc, at: 100us, for: 1ms}]\n"
		found := findingsOf(conduct(t, spec), model.PacketLost)
		if len(found) != want {
			t.Errorf("%s has %+v", name, found)
		}
		for _, f := range found {
			requireReplay(t, f)
		}
	}
}

func TestBoundsOnLossHoldWhereNoFaultIsPlaced(t *testing.T) {
	// The second raise comes while the first is under way.
	scenario := strings.Replace(oneLink, "at: 100us", "at: [100us, 100.1us]", 1) + "expect: {interrupts: [{id: 3, max_refused: 0}]}"
	if s := conduct(t, specOf(t, scenario, "", Options{})); s.Verdict != result.Fail {
		t.Errorf("the verdict is %s, with %q", s.Verdict, s.Warnings)
	}
}

func TestARaceThatFailsInOneOrderBecomesAPinnedReproducer(t *testing.T) {
	s := conduct(t, specOf(t, "testdata/held-back.yaml", "", Options{}))
	found := findingsOf(s, model.DuplicateForward)
	if len(found) != 1 || found[0].Cause != "order" || found[0].Orders != 1 || !strings.Contains(found[0].Text, "ports: [3, 1]") || s.Passed == 0 {
		t.Fatalf("%d runs passed, and the findings are %+v", s.Passed, s.Findings)
	}
	requireReplay(t, found[0])
}
