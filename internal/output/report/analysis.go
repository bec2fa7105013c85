package report

import (
	"fmt"
	"io"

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
	Devices  []int             `json:"devices"`
	Links    []int             `json:"links"`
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
		body: map[string]any{"Findings": firstOf(a.Findings, mostFindings), "Margins": firstOf(plannedMargins(plan), mostRows), "Paper": a.Paper},
		data: map[string]any{"network": netview.Draw(&sc.Network), "findings": weakPoints(sc, a.Findings)},
	}
	if count[analysis.Error] > 0 {
		p.Verdict, p.Tone = "errors", "bad"
	} else if count[analysis.Warning] > 0 {
		p.Verdict, p.Tone = "warnings", "doubt"
	}
	return p.write(w)
}

// numbers is the places in a scenario's lists, by the names that results use.
type numbers struct{ devices, links map[string]int }

func newNumbers(sc *model.Scenario) numbers {
	n := numbers{map[string]int{}, map[string]int{}}
	for i := range sc.Devices {
		n.devices[sc.Devices[i].Name] = i
	}
	for i := range sc.Links {
		n.links[sc.LinkName(model.LinkID(i))] = i
	}
	return n
}

func weakPoints(sc *model.Scenario, findings []analysis.Finding) []weakPoint {
	n := newNumbers(sc)
	lookUp := func(names []string, in map[string]int) []int {
		out := make([]int, len(names))
		for i, name := range names {
			out[i] = in[name]
		}
		return out
	}
	points := make([]weakPoint, len(findings))
	for i, f := range findings {
		points[i] = weakPoint{f.Severity, f.Check, lookUp(f.Devices, n.devices), lookUp(f.Links, n.links)}
	}
	return points
}
