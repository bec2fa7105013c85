package report_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"testing"

	"github.com/spwemu/spwemu/bench"
	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/campaign/benchpage"
	"github.com/spwemu/spwemu/internal/campaign/soak"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/output/report"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/scenarios"
)

func soaked(t *testing.T) *soak.Summary {
	t.Helper()
	text := bytes.Replace([]byte(report.FourDevices), []byte("%s"), []byte("5us"), 1)
	return soakOf(t, string(text)+"soak: {faults: [babble, disconnect]}\n", 30)
}

func soakOf(t *testing.T, scenario string, runs int64) *soak.Summary {
	t.Helper()
	runner, err := campaign.Kinds{soak.Kind}.Open(campaign.Spec{Scenario: scenario, Engine: "inline", Shard: campaign.Whole})
	if err != nil {
		t.Fatal(err)
	}
	if err := runner.Prepare(t.Context(), nil); err != nil {
		t.Fatal(err)
	}
	part, err := runner.RunBatch(t.Context(), campaign.Batch{Cases: runs})
	if err != nil {
		t.Fatal(err)
	}
	summary, err := runner.Campaign.Summarise(t.Context(), campaign.Progress{Part: part})
	s := summary.(*soak.Summary)
	if err := errors.Join(err, s.SaveReproducers(func(name, _ string) (string, error) { return name, nil })); err != nil {
		t.Fatal(err)
	}
	return s
}

func TestACampaignShowsFindingsAndCoverage(t *testing.T) {
	b, s := report.TheTab(t), soaked(t)
	b.OpenPage(t, func(w io.Writer) error { return s.Report(w, report.Source{}) })
	b.Expect(t, "#verdict", "fail")
	first := s.Findings[0]
	b.Mentions(t, "main > :first-child", string(first.Rule), first.Replay)
	b.Click(t, ".finding summary")
	b.Expect(t, "details[open] pre", first.Text)
	for i, f := range s.Findings {
		res, err := run.Run(t.Context(), nettest.Load(t, "%s", f.Text), run.Options{})
		if err != nil {
			t.Fatal(err)
		}
		told := res.Violations[slices.IndexFunc(res.Violations, func(v result.Violation) bool { return v.Explanation == f.Explanation })]
		b.Press(t, fmt.Sprintf(`[data-spot="%d"]`, i), " ")
		b.Mentions(t, ".device.error.chosen", append(f.Devices, told.Device)...)
		b.Mentions(t, fmt.Sprintf(".finding:nth-child(%d) h2", i+1), string(f.Rule), fmt.Sprintf("in %d of %d runs", f.Runs, s.Runs))
	}
	b.Mentions(t, "#weak table", append([]string{"babble", fmt.Sprint(s.FaultsFired["disconnect"])}, report.AwkwardNames...)...)
	var reached, drawnAndFired []string
	for _, each := range slices.Concat(s.LinkTransitions, s.ISRSituations) {
		reached = append(reached, each.Name, map[bool]string{true: fmt.Sprint(each.Runs), false: "never"}[each.Runs > 0])
	}
	b.Expect(t, "#coverage td:not(:last-child)", reached...)
	for _, counts := range []map[string]int64{s.FaultsDrawn, s.FaultsFired} {
		for _, kind := range s.Kinds {
			drawnAndFired = append(drawnAndFired, fmt.Sprint(counts[kind]))
		}
	}
	b.Expect(t, "#weak td:not(.name) strong", drawnAndFired...)
	b.Mentions(t, "header", fmt.Sprintf("Of %d runs, %d passed, %d failed and %d were", s.Runs, s.Passed, s.Failed, s.Inconclusive))
}

// Here the runs break duplicate_forward at r1 and r2 first, and the shrunk one at r4.
func TestTheDeviceOfAShrunkStoryIsMarked(t *testing.T) {
	ring, err := scenarios.Builtin("redundant-ring")
	if err != nil {
		t.Fatal(err)
	}
	b, s := report.TheTab(t), soakOf(t, string(ring)+"soak: {faults: [babble]}\n", 50)
	b.OpenPage(t, func(w io.Writer) error { return s.Report(w, report.Source{}) })
	b.Mentions(t, ".finding h2", "router r4 flooded")
	b.Mentions(t, ".device.error", "r4")
}

func benchmarked() *bench.Result {
	latency := bench.Latency{Mean: 900, P50: 800, P99: 1500, Max: 2000}
	return &bench.Result{
		Complete: true,
		Router: &bench.Router{Sweeps: []bench.Sweep{
			{Carries: "codes", Against: "ports", Unit: "ports", Points: []bench.Point{{X: 2, PerSecond: 1e6, Limit: 7e6, Latency: latency}, {X: 31, PerSecond: 6e6, Limit: 7e6}}},
			{Carries: "packets", Against: "size", Unit: "bytes"}, // as when it is stopped
		}},
		Paper: &bench.Paper{Networks: []bench.PaperNetwork{{Network: "torus", Rate: 400 * spw.Mbps, TIMean: 1047.5, TIMax: 4092.5, Points: []bench.PaperPoint{{Sent: 1e3, Latency: latency}}}}},
		Emulator: &bench.Emulator{
			Speeds: []bench.Speed{
				{Workload: bench.Storm, Engine: "inline", EventsPerSecond: 1234567}, {Workload: bench.Packets, Engine: "actors", EventsPerSecond: 89012},
			},
			RealTime: &bench.RealTime{}, Free: []bench.FreeRouter{{Ports: 4, CodesPerSecond: 7654}},
		},
	}
}

func TestABenchmarkShowsItsCurves(t *testing.T) {
	b := report.TheTab(t)
	b.OpenPage(t, func(w io.Writer) error { return benchpage.Write(w, benchmarked(), report.Source{}) })
	b.Expect(t, "#save") // it had no scenario
	b.Mentions(t, "main", "codes against ports", "torus at 400Mbit/s", "the paper's T_Imax", "1,234,567", "7,654")
	b.EqualsJSON(t, "#emulator", report.RowsOf(t, benchmarked().Emulator, "speeds"), map[string]report.Column{
		"Workload": report.Named("workload"), "Engine": report.Named("engine"), "Events a second": report.Counted("events_per_second"),
	})
	if charts := b.Texts(t, ".chart.wide"); len(charts) != 4 {
		t.Errorf("%d charts, want two for each experiment that has points", len(charts))
	}
}
