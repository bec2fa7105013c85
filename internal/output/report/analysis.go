package report

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/output/netview"
	"github.com/spwemu/spwemu/internal/plan/analysis"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

const mostFindings = 200

// weakPoint is a finding, by the numbers of the devices and links to mark.
type weakPoint struct {
	Severity analysis.Severity `json:"severity"`
	Check    analysis.Check    `json:"check"`
	spot
}

// Analysis writes the report of an analysis.
func Analysis(w io.Writer, sc *model.Scenario, a analysis.Report, source Source) error {
	count := map[analysis.Severity]int{}
	for _, f := range a.Findings {
		count[f.Severity]++
	}
	plan := timing.NewPlan(sc)
	bound := func(t spw.Time) string { return timing.RoundUp(t).String() }
	p := page{
		Kind: "analysis", Title: sc.Name, Description: plainLines(sc.Description), Source: source, Verdict: "no warning", Tone: "good",
		Gist: fmt.Sprintf("%s, %s and %s, found without a run.",
			text.Count(count[analysis.Error], "error"), text.Count(count[analysis.Warning], "warning"), text.Count(count[analysis.Note], "note")),
		Facts:    []fact{{"Network", outline(sc)}, {"Latency bound", bound(plan.Latency)}, {"Wave bound", bound(plan.Wave)}},
		template: "analysis.html", scripts: []string{"analysis.js"},
		body: map[string]any{
			"Findings": firstOf(a.Findings, mostFindings), "Margins": plannedMargins(plan), "Paper": a.Paper, "Flows": flowBounds(a), "Wires": loadedWires(a),
		},
		data: map[string]any{"network": netview.Draw(&sc.Network), "findings": weakPoints(sc, a.Findings)},
	}
	if count[analysis.Error] > 0 {
		p.Verdict, p.Tone = "errors", "bad"
	} else if count[analysis.Warning] > 0 {
		p.Verdict, p.Tone = "warnings", "doubt"
	}
	return p.write(w)
}

// flowBound has its bound in words, rounded up so that it still holds.
type flowBound struct {
	analysis.Flow
	Bound string
}

func flowBounds(a analysis.Report) capped[flowBound] {
	rows := make([]flowBound, len(a.Flows))
	for i, f := range a.Flows {
		if rows[i].Flow = f; f.LatencyBound != nil {
			rows[i].Bound = timing.RoundUp(spw.FromNanoseconds(*f.LatencyBound)).String()
		}
	}
	return worstOf(rows, mostListed, func(f *flowBound) float64 { return *cmp.Or(f.LatencyBound, new(math.Inf(1))) })
}

func loadedWires(a analysis.Report) capped[analysis.Wire] {
	wires := slices.DeleteFunc(slices.Clone(a.Wires), func(w analysis.Wire) bool { return w.OfferedLoad == 0 && !w.ASAP })
	return worstOf(wires, mostListed, func(w *analysis.Wire) float64 { return max(w.OfferedLoad, oneIf(w.ASAP)) })
}

func weakPoints(sc *model.Scenario, findings []analysis.Finding) []weakPoint {
	n := newNumbers(sc)
	points := make([]weakPoint, len(findings))
	for i, f := range findings {
		points[i] = weakPoint{f.Severity, f.Check, n.place(f.Devices, f.Links)}
	}
	return points
}
