package conformance

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cockroachdb/datadriven"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/scenarios"
)

// hazardPairs is each hazard's rule, and all that its twin may change.
var hazardPairs = map[string]struct {
	rule           model.Rule
	weakness, cure string
}{
	"early-ack":           {model.DuplicateDelivery, "handler_delay: 1us", "handler_delay: auto"},
	"crossed-waves":       {model.EndlessLoop, "isr_change: off", "isr_change: auto"},
	"reset-on-disconnect": {model.NoOutcome, "quirks: [reset_on_disconnect]", "quirks: []"},
	"non-atomic-isr":      {model.DuplicateForward, "quirks: [non_atomic_isr]", "quirks: []"},
	"babbling-ack":        {model.FalseAck, "guard_edges: false", "guard_edges: true\n      disable_after: 3"},
	"short-queue":         {model.FIFOOverflow, "fifo_depth: 4", "fifo_depth: 32"},
	"stale-code":          {model.DuplicateDelivery, "quirks: [queue_while_down]", "quirks: []"},
	"legacy-tick":         {model.FalseTick, "send_interrupts: true, send_acks: true", "send_interrupts: false, send_acks: false"},
	"run-without-fct":     {model.PacketLost, "standard: 2008", "standard: rev1"},
}

func hazardText(t *testing.T, name string) string {
	t.Helper()
	text, err := scenarios.Builtin(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestEachHazardBreaksItsRuleAndItsTwinPasses(t *testing.T) {
	for name, pair := range hazardPairs {
		t.Run(name, func(t *testing.T) {
			weak := play(t, "%s", hazardText(t, "hazard-"+name)).mustPass()
			if !weak.broke(pair.rule) || !slices.Contains(weak.sc.Expect.Violations, pair.rule) {
				t.Errorf("it does not both expect and break %s", pair.rule)
			}
			cured := play(t, "%s", hazardText(t, "hazard-"+name+"-cured")).mustPass()
			if delivered := len(cured.at("", spw.InterruptDelivered)) + len(cured.at("", spw.PacketReceived)); len(cured.Violations) > 0 || len(cured.Warnings) > 0 || delivered == 0 {
				t.Errorf("the twin has violations %v, warnings %q and %d deliveries", cured.Violations, cured.Warnings, delivered)
			}
		})
	}
}

func TestEachTwinDiffersOnlyByTheCure(t *testing.T) {
	prose := regexp.MustCompile(`(?m) *#.*|^(name|description|expect|  violations):.*`)
	substance := func(name string) string { return strings.TrimSpace(prose.ReplaceAllString(hazardText(t, name), "")) }
	for _, b := range scenarios.Builtins() {
		name, isHazard := strings.CutPrefix(b.Name, "hazard-")
		if !isHazard || strings.HasSuffix(name, "-cured") {
			continue
		}
		pair, listed := hazardPairs[name]
		weak, cured := substance(b.Name), substance(b.Name+"-cured")
		if !listed || strings.Replace(weak, pair.weakness, pair.cure, 1) != cured {
			t.Errorf("%s and its twin differ by more than %q:\n%s\n\n%s", b.Name, pair.cure, weak, cured)
		}
	}
}

// TestHazardTranscripts holds what became of each interrupt, and the stories of
// the violations that each scenario expects.
func TestHazardTranscripts(t *testing.T) {
	datadriven.Walk(t, "testdata/hazards", func(t *testing.T, path string) {
		datadriven.RunTest(t, path, func(t *testing.T, d *datadriven.TestData) string {
			o := play(t, "%s", hazardText(t, d.CmdArgs[0].Key))
			var b strings.Builder
			for _, in := range o.Interrupts {
				fmt.Fprintf(&b, "interrupt %d: %d sent, %d delivered, %d acknowledged, %d timed out, %d lost\n",
					in.ID, in.Sent, in.Delivered, in.Acknowledged, in.TimedOut, in.Lost)
			}
			for _, f := range o.Traffic {
				fmt.Fprintf(&b, "%s to %s: %d sent, %d received, %d errored, %d lost\n", f.From, f.To, f.Sent, f.Received, f.Errored, f.Lost)
			}
			for _, rule := range o.sc.Expect.Violations {
				b.WriteString(string(rule) + ": " + o.storyOf(rule) + "\n")
			}
			return b.String() + string(o.Verdict) + "\n"
		})
	})
}
