package report_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/campaign/explore"
	"github.com/spwemu/spwemu/internal/campaign/fmea"
	"github.com/spwemu/spwemu/internal/campaign/sweep"
	"github.com/spwemu/spwemu/internal/dev/browser"
	"github.com/spwemu/spwemu/internal/output/report"
)

func listed(t *testing.T, kind campaign.Kind, options any) campaign.Summary {
	t.Helper()
	return listedOf(t, strings.Replace(report.FourDevices, "%s", "5us", 1), kind, options)
}

func listedOf(t *testing.T, scenario string, kind campaign.Kind, options any) campaign.Summary {
	t.Helper()
	encoded, _ := json.Marshal(options)
	runner, err := campaign.Kinds{kind}.Open(campaign.Spec{Kind: kind.Name, Scenario: scenario, Shard: campaign.Whole, Options: encoded})
	if err != nil {
		t.Fatal(err)
	}
	if err := runner.Prepare(t.Context(), nil); err != nil {
		t.Fatal(err)
	}
	part, err := runner.RunBatch(t.Context(), campaign.Batch{Cases: runner.Cases})
	if err != nil {
		t.Fatal(err)
	}
	s, err := runner.Campaign.Summarise(t.Context(), campaign.Progress{Part: part})
	if err := errors.Join(err, s.SaveReproducers(func(name, _ string) (string, error) { return name, nil })); err != nil {
		t.Fatal(err)
	}
	return s
}

func explored(t *testing.T) *explore.Summary {
	t.Helper()
	return listed(t, explore.Kind, explore.Options{}).(*explore.Summary)
}

func TestAnExplorationEqualsItsJSON(t *testing.T) {
	b, s := report.TheTab(t), listedOf(t, `
duration: 300us
network: {routers: [r1], nodes: [a, b], links: [a -- r1, r1 -- b]}
interrupts: [{id: 3, source: a, handler: b, at: 100us}]
soak: {faults: [disconnect, babble]}`, explore.Kind, explore.Options{Depth: 1}).(*explore.Summary)
	if len(s.Findings) < 2 || len(s.Space.Faults) != 2 {
		t.Fatalf("too little happened: %+v", s)
	}
	b.OpenPage(t, func(w io.Writer) error { return s.Report(w, report.Source{}) })
	b.Mentions(t, "header", fmt.Sprint(s.Runs), fmt.Sprint(s.Failed), s.Digest)
	b.Expect(t, "#space li", s.Space.Words...)
	var rules, placed, fired []string
	for i, f := range s.Findings {
		rules = append(rules, string(f.Rule))
		b.Mentions(t, fmt.Sprintf(".finding:nth-child(%d) h2", i+1), fmt.Sprintf("in %d of %d runs", f.Runs, s.Runs))
	}
	b.Expect(t, ".finding h2 code", rules...)
	for _, f := range s.Space.Faults {
		placed, fired = append(placed, fmt.Sprint(f.Placed)), append(fired, fmt.Sprint(f.Fired))
	}
	b.Expect(t, "#weak td:not(.name) strong", append(placed, fired...)...)
}

func failed(t *testing.T) *fmea.Summary {
	t.Helper()
	return listed(t, fmea.Kind, fmea.Options{Order: 1, Modes: fmea.Modes[:2], Parts: fmea.Parts}).(*fmea.Summary)
}

func TestAFailureAnalysisMarksItsSinglePoints(t *testing.T) {
	b, s := report.TheTab(t), failed(t)
	b.OpenPage(t, func(w io.Writer) error { return s.Report(w, report.Source{}) })
	b.Expect(t, "#single_point", fmt.Sprint("Single points of failure: ", len(s.SinglePoints)))
	if marked := b.Texts(t, "#network .error"); len(marked) != len(s.SinglePoints) || len(marked) == 0 {
		t.Errorf("%d marks for %q", len(marked), s.SinglePoints)
	}
	b.Mentions(t, "#cases", s.Cases[0].Effects[0], s.Cases[0].Replay)
	b.Mentions(t, "#matrix", append(s.Services, s.SinglePoints[0], "cut off")...)
	if listed := b.Texts(t, "#cases details"); len(listed) != len(s.Cases) {
		t.Errorf("%d of %d cases are listed", len(listed), len(s.Cases))
	}
	var replays, verdicts []string
	for _, c := range s.Cases {
		replays, verdicts = append(replays, c.Replay), append(verdicts, string(c.Verdict))
	}
	b.Expect(t, "#cases details code", replays...)
	b.Expect(t, "#cases summary span", verdicts...)
	for i, name := range s.SinglePoints {
		b.Press(t, fmt.Sprintf(`[data-spot="%d"]`, i), " ")
		if chosen := browser.Ask[[]string](t, b.Tab, `[...document.querySelectorAll("#network .chosen")].map(e => e.ariaLabel)`); !slices.Equal(chosen, []string{name}) {
			t.Errorf("single point %d is %s, and the map shows %q", i, name, chosen)
		}
	}
}

func swept(t *testing.T) *sweep.Summary {
	t.Helper()
	vary := []sweep.Axis{
		{Path: "network.rate", Values: []string{"100Mbit/s", "2Mbit/s"}},
		{Path: "expect", Values: []string{"{violations: echo}", "null"}},
	}
	return listed(t, sweep.Kind, sweep.Options{Vary: vary, Seeds: 1}).(*sweep.Summary)
}

func TestASweepShowsItsTurnsAndPlots(t *testing.T) {
	b, s := report.TheTab(t), swept(t)
	b.OpenPage(t, func(w io.Writer) error { return s.Report(w, report.Source{}) })
	if turns, rows := b.Texts(t, "#turns p"), b.Texts(t, "#points tr"); len(turns) != len(s.Turns) || len(turns) == 0 || len(rows) != 1+4 {
		t.Errorf("%d rows, and the turns %q", len(rows), turns)
	}
	for i, row := range b.Texts(t, "#points tr:has(td)") {
		if p := s.Points[i]; !strings.Contains(row, p.Replay) || !strings.Contains(row, string(p.Verdict)) {
			t.Errorf("row %d is %q, and the point %+v", i, row, p)
		}
	}
	points := report.RowsOf(t, s, "points")
	for i, p := range s.Points {
		var refused, lost int64
		for _, in := range p.Interrupts {
			refused, lost = refused+in.Refused, lost+in.Lost
		}
		row := points[i].(map[string]any)
		row["not whole"] = float64(p.Traffic[0].Lost + p.Traffic[0].Errored + p.Traffic[0].Dropped)
		row["rate"], row["refused"], row["lost"] = p.Set["network.rate"], float64(refused), float64(lost)
	}
	b.EqualsJSON(t, "#points", points, map[string]report.Column{
		"network.rate": report.Named("rate"), "packets: lost": report.Counted("not whole"),
		"interrupts: refused": report.Counted("refused"), "interrupts: lost": report.Counted("lost"),
	})
	b.Mentions(t, "#plots", "max latency", "network.rate, Mbit/s", "expect=null")
}
