package analysis_test

import (
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/plan/analysis"
	"github.com/spwemu/spwemu/scenarios"
)

func TestBuiltInsDrawNoAlarmAboutPackets(t *testing.T) {
	var flows int
	for _, builtin := range scenarios.Builtins() {
		text, err := scenarios.Builtin(builtin.Name)
		if err != nil {
			t.Fatal(err)
		}
		report := analysis.Analyze(nettest.Load(t, "%s", text))
		flows += len(report.Flows)
		for _, f := range report.Findings {
			if f.Check == analysis.LinkOverload || f.Check == analysis.WatchdogTooShort || f.Check == analysis.TightFlowDeadline {
				t.Errorf("%s: %s", builtin.Name, f.Explanation)
			}
		}
	}
	if flows == 0 {
		t.Error("no built-in has a flow")
	}
}
