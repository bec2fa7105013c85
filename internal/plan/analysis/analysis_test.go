package analysis_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cockroachdb/datadriven"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/plan/analysis"
)

// Each case is a scenario. "print" and "json" show its report, and "find" its
// findings, less the checks named by but=.
func TestReports(t *testing.T) {
	datadriven.Walk(t, "testdata", func(t *testing.T, path string) {
		datadriven.RunTest(t, path, func(t *testing.T, d *datadriven.TestData) string {
			report := analysis.Analyze(nettest.Load(t, "%s", d.Input))
			var out strings.Builder
			switch d.Cmd {
			case "print":
				report.Print(&out)
			case "json":
				text, err := json.MarshalIndent(report, "", " ")
				if err != nil {
					t.Fatal(err)
				}
				out.Write(text)
			default:
				but, _ := d.Arg("but")
				for _, f := range report.Findings {
					if !slices.Contains(but.Vals, string(f.Check)) {
						fmt.Fprintf(&out, "%s %s %q %q\n  %s\n", f.Severity, f.Check, f.Devices, f.Links, f.Explanation)
					}
				}
				fmt.Fprintf(&out, "fails: %t", report.HasError())
			}
			return out.String()
		})
	})
}

func TestNamesStayText(t *testing.T) {
	s := nettest.Load(t, "network: {generate: {shape: line, size: 20}}\ninterrupts: [{id: 0, source: n0, handler: n19}]")
	s.Name, s.Devices[0].Name = "a\x1b[2J", "b\r\x1b[2J"
	var out strings.Builder
	analysis.Analyze(s).Print(&out)
	if text := out.String(); strings.ContainsAny(text, "\x1b\r") || !strings.Contains(text, `b\r\x1b[2J`) {
		t.Errorf("%q", text)
	}
	// 20 routers and 21 links lie between the two.
	if !strings.Contains(out.String(), "single_point_of_failure: 31 more") {
		t.Errorf("the long list is not cut short:\n%s", &out)
	}
}

func BenchmarkAnalyze(b *testing.B) {
	for _, shape := range []string{"torus, size: 32x32", "torus, size: 70x70", "line, size: 5000"} {
		s := nettest.Load(b, "network: {generate: {shape: %s}}\ninterrupts: [{id: 0-31, source: n0, handler: n1000}]", shape)
		b.Run(shape, func(b *testing.B) {
			for b.Loop() {
				analysis.Analyze(s)
			}
		})
	}
}

// Half of the nodes raise one interrupt, and the rest handle it.
func BenchmarkAnalyzeManySources(b *testing.B) {
	for _, side := range []int{14, 44} {
		var names []string
		for i := range side * side {
			names = append(names, fmt.Sprint("n", i))
		}
		half := len(names) / 2
		s := nettest.Load(b, "network: {generate: {shape: torus, size: %dx%[1]d}}\ninterrupts: [{id: 0, mode: unack, source: [%s], handler: [%s]}]",
			side, strings.Join(names[:half], ", "), strings.Join(names[half:], ", "))
		b.Run(fmt.Sprint(len(names), " nodes"), func(b *testing.B) {
			for b.Loop() {
				analysis.Analyze(s)
			}
		})
	}
}
