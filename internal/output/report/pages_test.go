package report

import (
	"bytes"
	"io"
	"testing"

	"github.com/spwemu/spwemu/bench"
	"github.com/spwemu/spwemu/internal/campaign/folder"
	"github.com/spwemu/spwemu/internal/campaign/soak"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/plan/analysis"
	"github.com/spwemu/spwemu/internal/spw"
)

func (b *tab) openPage(t *testing.T, write func(io.Writer) error) {
	t.Helper()
	var page bytes.Buffer
	if err := write(&page); err != nil {
		t.Fatal(err)
	}
	b.open(t, page.Bytes())
}

func TestAnAnalysisMarksWeakPoints(t *testing.T) {
	sc := nettest.Load(t, fourDevices+"timing: {handler_delay: 1ns}\n", "5us")
	found := analysis.Analyze(sc)
	b := theTab(t)
	b.openPage(t, func(w io.Writer) error { return Analysis(w, sc, found, Source{}) })
	b.expect(t, "#verdict", "warnings")
	b.mentions(t, "#margins .bad", "unsafe")
	b.mentions(t, "#findings", awkwardNames...)
	b.photograph(t, "analysis")
	for i, f := range found.Findings {
		if f.Check == analysis.SinglePoint && len(f.Links) == 1 && f.Links[0] == sc.LinkName(1) {
			b.click(t, "#findings button:nth-child("+grouped(int64(i+1))+")")
		}
	}
	b.expect(t, `.link.note`, "")
	b.expect(t, `.link.note[data-link="1"]`, "")
}

func TestACampaignShowsFindingsAndCoverage(t *testing.T) {
	text := bytes.Replace([]byte(fourDevices), []byte("%s"), []byte("5us"), 1)
	campaign, err := soak.New(t.Context(), soak.Spec{Scenario: string(text) + "soak: {faults: [babble, disconnect]}\n", Engine: "inline", Shard: soak.Shard{Number: 1, Of: 1}}, nil)
	if err != nil {
		t.Fatal(err)
	}
	record := folder.NewRecord(campaign)
	if err := record.Advance(t.Context(), folder.Sitting{Runs: 30, Crew: campaign.Cores(1)}); err != nil {
		t.Fatal(err)
	}
	s := campaign.Summarise(record.Progress())
	if err := campaign.Investigate(t.Context(), s, record.Tally.Failures, nil); err != nil {
		t.Fatal(err)
	}
	if err := s.SaveReproducers(t.TempDir()); err != nil {
		t.Fatal(err)
	}
	b := theTab(t)
	b.openPage(t, func(w io.Writer) error { return Soak(w, campaign.Scenario, s, Source{}) })
	b.expect(t, "#verdict", "fail")
	b.photograph(t, "soak")
	first := s.Findings[0]
	b.mentions(t, "main > :first-child", string(first.Rule), first.Replay)
	b.click(t, ".finding summary")
	b.expect(t, "details[open] pre", first.Text)
	b.mentions(t, ".device.error", first.Devices[0])
	b.mentions(t, "#weak table", append([]string{"babble", grouped(s.FaultsFired["disconnect"])}, awkwardNames...)...)
	b.mentions(t, "#coverage", s.LinkTransitions[0].Name, s.ISRSituations[0].Name, "never")
}

func TestABenchmarkShowsItsCurves(t *testing.T) {
	latency := bench.Latency{Mean: 900, P50: 800, P99: 1500, Max: 2000}
	r := &bench.Result{
		Complete: true,
		Router: &bench.Router{Sweeps: []bench.Sweep{
			{Carries: "codes", Against: "ports", Unit: "ports", Points: []bench.Point{{X: 2, PerSecond: 1e6, Limit: 7e6, Latency: latency}, {X: 31, PerSecond: 6e6, Limit: 7e6}}},
			{Carries: "packets", Against: "size", Unit: "bytes"}, // as when it is stopped
		}},
		Paper: &bench.Paper{Networks: []bench.PaperNetwork{{Network: "torus", Rate: 400 * spw.Mbps, TIMean: 1047.5, TIMax: 4092.5, Points: []bench.PaperPoint{{Sent: 1e3, Latency: latency}}}}},
		Emulator: &bench.Emulator{
			Speeds: []bench.Speed{{Engine: "inline", EventsPerSecond: 1234567}}, RealTime: &bench.RealTime{}, Free: []bench.FreeRouter{{Ports: 4, CodesPerSecond: 7654}},
		},
	}
	b := theTab(t)
	b.openPage(t, func(w io.Writer) error { return Bench(w, r, Source{}) })
	b.mentions(t, "main", "codes against ports", "torus at 400Mbit/s", "the paper's T_Imax", "1,234,567", "7,654")
	if charts := b.texts(t, ".chart"); len(charts) != 4 {
		t.Errorf("%d charts, want two for each experiment that has points", len(charts))
	}
}
