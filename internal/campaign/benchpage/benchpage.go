// Package benchpage turns a benchmark's result into the charts and tables of a
// report. It imports bench, chart and report, so that none need know another.
//
// It is the emulator's inside and not for import.
package benchpage

import (
	"fmt"
	"io"
	"slices"

	"github.com/spwemu/spwemu/bench"
	"github.com/spwemu/spwemu/internal/output/chart"
	"github.com/spwemu/spwemu/internal/output/report"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// Write writes the report of a benchmark.
func Write(w io.Writer, r *bench.Result, source report.Source) error {
	data := report.BenchData{Quick: r.Quick, Complete: r.Complete}
	if r.Router != nil {
		for _, s := range r.Router.Sweeps {
			data.Router = append(data.Router, sweepCharts(r.Router, s))
		}
	}
	if r.Paper != nil {
		for _, n := range r.Paper.Networks {
			data.Paper = append(data.Paper, paperCharts(n))
		}
	}
	if r.Emulator != nil {
		data.Emulator = speeds(r.Emulator)
	}
	return report.Bench(w, data, source)
}

func speeds(e *bench.Emulator) *report.Emulator {
	out := &report.Emulator{Machine: e.Machine, RealTime: (*report.RealTime)(e.RealTime)}
	for _, s := range e.Speeds {
		out.Speeds = append(out.Speeds, report.Speed{
			Workload: fmt.Sprint(s.Workload), Engine: s.Engine, Emulated: s.Emulated, SetUp: s.SetUp, Wall: s.Wall, Pace: s.Pace, EventsPerSecond: s.EventsPerSecond,
		})
	}
	for _, f := range e.Free {
		out.Free = append(out.Free, report.FreeRouter(f))
	}
	return out
}

func curve[P any](name string, ink chart.Ink, points []P, x, y func(P) float64) chart.Series {
	s := chart.Series{Name: name, Ink: ink, Dots: true}
	for _, p := range points {
		s.Points = append(s.Points, chart.Point{X: x(p), Y: y(p)})
	}
	return s
}

// limit turns a curve into one that was worked out, not measured.
func limit(s chart.Series) chart.Series {
	s.Dots, s.Dashed = false, true
	return s
}

// lines puts an axis on a logarithmic scale where its values span decades.
func lines(title string, x, y chart.Axis, series ...chart.Series) chart.Lines {
	var xs, ys []float64
	for _, s := range series {
		for _, p := range s.Points {
			xs, ys = append(xs, p.X), append(ys, p.Y)
		}
	}
	wide := func(v []float64) bool { return v != nil && slices.Min(v) > 0 && slices.Max(v) > 35*slices.Min(v) }
	x.Log = wide(xs)
	y.Log = x.Log && wide(ys)
	return chart.Lines{Title: title, X: x, Y: y, Series: series, Width: 560, Height: 250}
}

func sweepCharts(r *bench.Router, s bench.Sweep) report.Experiment {
	type point = bench.Point
	x, across := func(p point) float64 { return p.X }, chart.Axis{Label: s.Unit}
	router := "Router"
	if r.Name != "" {
		router = text.Plain("Router " + r.Name + " of " + r.Scenario)
	}
	for _, p := range s.Points {
		if p.Broken != "" {
			s.Setting += fmt.Sprintf("; at %v, the run broke %s", p.X, p.Broken)
		}
	}
	return report.Experiment{Title: fmt.Sprintf("%s: %s against %s", router, s.Carries, s.Against), Setting: s.Setting, Charts: [2]chart.Lines{
		lines("Million "+s.Carries+" a second", across, chart.Axis{},
			limit(curve("what the links could carry", "soft", s.Points, x, func(p point) float64 { return p.Limit / 1e6 })),
			curve("carried", "packet", s.Points, x, func(p point) float64 { return p.PerSecond / 1e6 })),
		lines("Latency", across, chart.Axis{Time: true},
			curve("median", "ack", s.Points, x, func(p point) float64 { return p.Latency.P50 }),
			curve("99%", "packet", s.Points, x, func(p point) float64 { return p.Latency.P99 }),
			curve("max", "interrupt", s.Points, x, func(p point) float64 { return p.Latency.Max })),
	}}
}

func paperCharts(n bench.PaperNetwork) report.Experiment {
	type point = bench.PaperPoint
	x, across := func(p point) float64 { return p.Sent }, chart.Axis{Label: "interrupts sent a second"}
	return report.Experiment{Title: fmt.Sprintf("Timing paper: %s at %s", n.Network, n.Rate), Setting: "handler delay " + spw.FromNanoseconds(n.TH).Rough(), Charts: [2]chart.Lines{
		lines("Latency", across, chart.Axis{Time: true},
			curve("mean", "ack", n.Points, x, func(p point) float64 { return p.Latency.Mean }),
			curve("max", "interrupt", n.Points, x, func(p point) float64 { return p.Latency.Max }),
			limit(curve("the paper's T_Imean", "ack", n.Points, x, func(point) float64 { return n.TIMean })),
			limit(curve("the paper's T_Imax", "interrupt", n.Points, x, func(point) float64 { return n.TIMax }))),
		lines("Link load, in % of a wire's time", across, chart.Axis{},
			curve("mean of all wires", "ack", n.Points, x, func(p point) float64 { return 100 * p.MeanLoad }),
			curve("the busiest", "interrupt", n.Points, x, func(p point) float64 { return 100 * p.MaxLoad })),
	}}
}
