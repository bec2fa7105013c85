//go:build unix

package conform

import (
	"context"
	"os"
	"slices"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/dev/simtest"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/spw"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// The example at the ends of the legal times and rates. Each time is a whole number
// of clocks, and a clock of sampling adds to the disconnect time.
const (
	shortest = "CLOCK_NS=13 BIT_NS=91 RESET_NS=5824 WAIT_NS=11648 DISCONNECT_NS=728"
	longest  = "CLOCK_NS=22 BIT_NS=110 RESET_NS=7216 WAIT_NS=14300 DISCONNECT_NS=968"

	smallRouter = "HOST=router PORTS=3 TIMEOUT_NS=40000 "
)

func run(t *testing.T, simulator simtest.Simulator, parameters string, o Options) *Result {
	t.Helper()
	o.Sim.Command = simulator.Example(t, strings.Fields(parameters)...)
	r, err := Run(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func summary(r *Result) string {
	var b strings.Builder
	r.Print(&b)
	return b.String()
}

func TestTheExamplePasses(t *testing.T) {
	echo, router := Options{Echo: true}, Options{Router: true, InterruptTimeout: 40 * us}
	for name, c := range map[string]struct {
		simulator  simtest.Simulator
		parameters string
		options    Options
		thorough   bool
	}{
		"shortest":      {simtest.Icarus, shortest, echo, false},
		"longest":       {simtest.Icarus, longest, echo, false},
		"plain":         {simtest.Icarus, "HOST=plain AUTOSTART=1", Options{Skip: []string{"started_time"}}, false},
		"faster in Run": {simtest.Icarus, "RUN_BIT_NS=40", Options{Echo: true, Rate: 25 * spw.Mbps}, false},
		"sends at 100M": {simtest.Icarus, "CLOCK_NS=10 RUN_BIT_NS=10", echo, true},
		"sends at 2M":   {simtest.Icarus, "CLOCK_NS=50 RUN_BIT_NS=500", echo, false},
		"is sent at 2M": {simtest.Icarus, "CLOCK_NS=50", Options{Echo: true, Rate: 2 * spw.Mbps}, true},
		"router":        {simtest.Icarus, smallRouter, router, false},
		"router, short": {simtest.Icarus, smallRouter + shortest, router, true},
		"router, long":  {simtest.Icarus, smallRouter + longest, router, true},
		"VHDL shortest": {simtest.GHDL, shortest, echo, false},
		"VHDL longest":  {simtest.GHDL, longest, echo, false},
		"Verilator":     {simtest.Verilator, "HOST=router", Options{Router: true}, true},
	} {
		if c.thorough && !nettest.Thorough() {
			continue
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if r := run(t, c.simulator, c.parameters, c.options); r.Verdict != result.Pass {
				t.Error(summary(r))
			}
		})
	}
}

// timeFaults is those that take a time to plant. Every other check's fault is FAULT=its name.
var timeFaults = map[string][]string{
	"start_rate":      {"BIT_NS=80", "BIT_NS=120"},
	"reset_time":      {"RESET_NS=5100", "RESET_NS=7600", "RESET_NS=1000"},
	"wait_time":       {"WAIT_NS=11200", "WAIT_NS=14800"},
	"started_time":    {"STARTED_NS=11200", "STARTED_NS=15000", "STARTED_NS=900000"},
	"connecting_time": {"CONNECTING_NS=11000", "CONNECTING_NS=15600"},
	"disconnect_time": {"DISCONNECT_NS=700", "DISCONNECT_NS=1020", "DISCONNECT_NS=900000"},

	"cut_packet_race":         {"FAULT=cut_packet_race", "FAULT=cut_packet_race CLOCK_NS=10 RUN_BIT_NS=10"},
	"simultaneous_interrupts": {"FAULT=simultaneous_interrupts", "ISR_WRITE_NS=200"},
}

func TestEveryCheckFailsItsPlantedFault(t *testing.T) {
	for _, c := range slices.Concat(linkChecks, echoChecks, routerChecks) {
		o, bench := Options{Echo: true, Only: []string{c.name}}, ""
		if c.ofRouter != nil {
			o, bench = Options{Router: true, Only: o.Only, InterruptTimeout: 40 * us}, smallRouter
		}
		faults := timeFaults[c.name]
		if faults == nil {
			faults = []string{"FAULT=" + c.name}
		}
		for _, fault := range faults {
			t.Run(c.name+" "+fault, func(t *testing.T) {
				t.Parallel()
				r := run(t, simtest.Icarus, bench+fault, o)
				if got := r.Checks[0]; r.Verdict != result.Fail || got.Name != c.name || got.Measured == "" || got.Explanation == c.rule {
					t.Error(summary(r))
				}
			})
		}
	}
}

func TestACheckThatCannotBeMadeSaysWhy(t *testing.T) {
	for _, c := range []struct {
		parameters, check, why string
		options                Options
	}{
		{"AUTOSTART=1", "started_time", "set LinkStart", Options{}},
		{"FAULT=link_start", "parity_error", "though it had been sent an FCT", Options{}},
		{"HOST=plain", "cut_packet", "did not come back", Options{Echo: true}},
		{"PORTS=2", "time_code_relay", "relays no time-code", Options{Router: true}},
		{"PORTS=2", "ack_clears", "relays no interrupt", Options{Router: true}},
		{"HOST=router PORTS=2", "code_priority", "needs 3 ports", Options{Router: true}},
	} {
		c.options.Only = []string{c.check}
		r := run(t, simtest.Icarus, c.parameters, c.options)
		if r.Verdict != result.Inconclusive || !strings.Contains(r.Checks[0].Explanation, c.why) {
			t.Error(summary(r))
		}
	}
}

func TestNothingPassesWithoutACore(t *testing.T) {
	for pins, why := range map[string]string{"2'b00": "sent nothing", "2'bzz": "not 0 or 1"} {
		o := Options{Router: true}
		o.Sim.Command = simtest.Icarus.Build(t, "module bench; spwemu_pins #(2) pins (.d_from_core("+pins+"), .s_from_core("+pins+")); endmodule", "bench")
		r, err := Run(t.Context(), o)
		if err != nil {
			t.Fatal(err)
		}
		if r.Verdict != result.Fail || count(r.Checks, result.Inconclusive) != len(r.Checks)-1 || !strings.Contains(r.Checks[0].Explanation, why) {
			t.Error(summary(r))
		}
	}
}

func TestAStoppedRunGivesWhatItHas(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	o := Options{Echo: true, Progress: func(_ float64, name string) {
		if name == "reset_time" {
			stop()
		}
	}}
	o.Sim.Command = simtest.Icarus.Example(t)
	r, err := Run(ctx, o)
	if err != nil {
		t.Fatal(err)
	}
	if r.Verdict != result.Inconclusive || r.Checks[0].Verdict != result.Pass || r.Checks[len(r.Checks)-1].Explanation != "the run was stopped" {
		t.Error(summary(r))
	}
}

func TestTheManualListsEveryCheck(t *testing.T) {
	page, err := os.ReadFile("../../../docs/conform.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range slices.Concat(linkChecks, echoChecks, routerChecks) {
		if row := "| `" + c.name + "` | " + c.rule + " |"; !strings.Contains(string(page), row) {
			t.Errorf("docs/conform.md lacks %s", row)
		}
	}
}
