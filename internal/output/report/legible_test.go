package report_test

import (
	"io"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/campaign/benchpage"
	"github.com/spwemu/spwemu/internal/dev/browser"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/output/report"
	"github.com/spwemu/spwemu/internal/plan/analysis"
	"github.com/spwemu/spwemu/internal/spw"
)

func TestEveryKindOfPageCanBeReadAndWorkedAtEachWidth(t *testing.T) {
	b := report.TheTab(t)
	source := report.Source{Command: "spwemu run " + strings.Repeat("a/long/path/", 12), Saved: "spwemu run scenario.yaml", Scenario: []byte(report.Eventful)}
	runOf := func(sc *model.Scenario) func(*testing.T) { return func(t *testing.T) { b.OpenRun(t, sc) } }
	pageOf := func(write func(io.Writer, report.Source) error) func(*testing.T) {
		return func(t *testing.T) { b.OpenPage(t, func(w io.Writer) error { return write(w, source) }) }
	}
	plato := report.Builtin(t, "plato")
	plato.Duration = 300 * spw.Microsecond
	for name, open := range map[string]func(*testing.T){
		"run-story":  runOf(report.Builtin(t, "hazard-early-ack")),
		"run-tables": runOf(nettest.Load(t, report.Eventful)),
		"run-stuck":  runOf(report.Builtin(t, "deadlock-ring")),
		"run-large":  runOf(plato),
		"analyze":    pageOf(func(w io.Writer, s report.Source) error { return report.Analysis(w, plato, analysis.Analyze(plato), s) }),
		"soak":       pageOf(soaked(t).Report),
		"explore":    pageOf(explored(t).Report),
		"fmea":       pageOf(failed(t).Report),
		"sweep":      pageOf(swept(t).Report),
		"bench":      pageOf(func(w io.Writer, s report.Source) error { return benchpage.Write(w, benchmarked(), s) }),
		"conform":    pageOf(checkedCore().Report),
		"inspect":    pageOf(inspected(t).Report),
	} {
		t.Run(name, func(t *testing.T) {
			open(t)
			browser.Ask[int](t, b.Tab, `document.querySelectorAll("details").forEach(e => { e.open = true; }); 0`)
			b.IsLegible(t, name)
		})
	}
}
