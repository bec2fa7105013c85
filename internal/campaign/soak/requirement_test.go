package soak

import (
	"fmt"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
)

// boundedFlows takes a bound on science, and whether to hold it. Its packets fill
// half of their way, and no fault strikes the other flow.
const boundedFlows = `
duration: 400us
network: {rate: 10Mbit/s, routers: [r], nodes: [camera, memory, obc, heater], links: [camera -- r, memory -- r, obc -- r, heater -- r]}
traffic:
  - {name: status, from: obc, to: heater, size: 4, every: 100us}
  - {name: science, from: camera, to: memory, size: 24, every: 50us, start: 50us}
expect: {traffic: [{flow: status, max_latency: 1ms, max_lost: 0}, {flow: science, %s}]}
soak: {faults: disconnect, links: [camera -- r], hold_max_lost: %t}`

func TestBoundsOnLossHoldOnlyWhenAsked(t *testing.T) {
	for _, bound := range []string{"max_lost: 0", "min_throughput: 3.8Mbit/s"} {
		s := conduct(t, open(t, fmt.Sprintf(boundedFlows, bound, false)), 20)
		if s.Verdict != result.Pass || !strings.Contains(s.Warnings[0], "hold_max_lost") {
			t.Errorf("%s: the verdict is %s, with warnings %q", bound, s.Verdict, s.Warnings)
		}
		findingOf(t, conduct(t, open(t, fmt.Sprintf(boundedFlows, bound, true)), 20), model.Late, "link_error")
	}
}

func TestLatencyOfAFlowHoldsAndShrinksToThatFlow(t *testing.T) {
	f := findingOf(t, conduct(t, open(t, fmt.Sprintf(boundedFlows, "max_latency: 32us", false)), 30), model.Late, "link_error")
	sc := nettest.Load(t, "%s", f.Text)
	r, err := run.Run(t.Context(), sc, run.Options{})
	must(t, err)
	if len(sc.Traffic) != 1 || len(sc.Devices) != 3 || len(r.Requirements) != 1 || r.Verdict != result.Fail || !strings.Contains(f.Explanation, "disconnect") {
		t.Errorf("want science alone, late for a cut:\n%s\n%s", f.Text, f.Explanation)
	}
}
