package report

import (
	"fmt"
	"io"
	"slices"

	"github.com/spwemu/spwemu/bench"
	"github.com/spwemu/spwemu/internal/output/chart"
)

// pair is two charts of one experiment.
type pair struct {
	Title, Setting string
	Charts         [2]chart.Lines
}

// Bench writes the report of a benchmark.
func Bench(w io.Writer, r *bench.Result, source Source) error {
	body := struct {
		Router, Paper []pair
		Emulator      *bench.Emulator
	}{Emulator: r.Emulator}
	if r.Router != nil {
		for _, s := range r.Router.Sweeps {
			body.Router = append(body.Router, sweepCharts(s))
		}
	}
	if r.Paper != nil {
		for _, n := range r.Paper.Networks {
			body.Paper = append(body.Paper, paperCharts(n))
		}
	}
	p := page{
		Kind: "bench", Title: "Benchmarks", Verdict: "complete", Tone: "good", Source: source,
		Gist: "What an emulated router carries, and how fast the emulator runs.", template: "bench.html", body: body,
	}
	if r.Quick {
		p.Description = "These are rough figures, from fewer and shorter runs."
	}
	if !r.Complete {
		p.Verdict, p.Tone = "stopped", "doubt"
	}
	return p.write(w)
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

func sweepCharts(s bench.Sweep) pair {
	type point = bench.Point
	x, across := func(p point) float64 { return p.X }, chart.Axis{Label: s.Unit}
	return pair{fmt.Sprintf("Router: %s against %s", s.Carries, s.Against), s.Setting, [2]chart.Lines{
		lines("Million "+s.Carries+" a second", across, chart.Axis{},
			limit(curve("what the links could carry", "soft", s.Points, x, func(p point) float64 { return p.Limit / 1e6 })),
			curve("carried", "packet", s.Points, x, func(p point) float64 { return p.PerSecond / 1e6 })),
		lines("Latency", across, chart.Axis{Time: true},
			curve("median", "ack", s.Points, x, func(p point) float64 { return p.Latency.P50 }),
			curve("99%", "packet", s.Points, x, func(p point) float64 { return p.Latency.P99 }),
			curve("max", "interrupt", s.Points, x, func(p point) float64 { return p.Latency.Max })),
	}}
}

func paperCharts(n bench.PaperNetwork) pair {
	type point = bench.PaperPoint
	x, across := func(p point) float64 { return p.Sent }, chart.Axis{Label: "interrupts sent a second"}
	return pair{fmt.Sprintf("Timing paper: %s at %s", n.Network, n.Rate), "handler delay " + rough(n.TH), [2]chart.Lines{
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
