package report_test

import (
	"bytes"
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
	text := bytes.Replace([]byte(report.FourDevices), []byte("%s"), []byte("5us"), 1)
	encoded, _ := json.Marshal(options)
	runner, err := campaign.Kinds{kind}.Open(campaign.Spec{Kind: kind.Name, Scenario: string(text), Shard: campaign.Whole, Options: encoded})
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
	b.Mentions(t, "#plots", "max latency", "network.rate, Mbit/s", "expect=null")
}
