package sweep

import (
	"cmp"
	"io"
	"slices"
	"strconv"
	"time"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/output/chart"
	"github.com/spwemu/spwemu/internal/output/report"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/spw/units"
	"github.com/spwemu/spwemu/internal/text"
)

const mostPlots = 24

// inks tell curves apart: five colours, and then the same dashed.
var inks = []chart.Ink{"packet", "interrupt", "ack", "tick", "soft"}

// Report writes the summary as a page.
func (s *Summary) Report(w io.Writer, source report.Source) error {
	totals := s.columns((*Figures).totals)
	data := report.SweepData{
		Campaign: report.Campaign{
			Name: s.Scenario, Description: s.sweep.doc.Description, Verdict: s.Verdict, Gist: s.gist() + s.Shard.Aside() + ".",
			Digest: s.Digest, Wall: time.Duration(s.Wall), Warnings: s.Warnings,
		},
		Labels: s.labels(), Points: len(s.Points),
	}
	for _, t := range s.Turns {
		data.Turns = append(data.Turns, t.words)
	}
	for _, m := range totals.measures {
		data.Measures = append(data.Measures, m.of+": "+m.name)
	}
	for i := range min(len(s.Points), report.MostCases) {
		p := &s.Points[i]
		data.Rows = append(data.Rows, report.SweepPoint{
			Values: s.label(p), Verdict: p.Verdict, Turns: p.Turns, Figures: cells(totals, p, reading.words), Broken: p.broken(), Replay: p.Replay,
		})
	}
	s.plot(&data, totals)
	if slices.ContainsFunc(s.Points, func(p Point) bool { return len(p.Traffic) > 1 || len(p.Interrupts) > 1 }) {
		s.plot(&data, s.columns(func(f *Figures) readings {
			return slices.DeleteFunc(f.details(), func(r reading) bool { return r.unit == result.Count || r.name == "mean latency" })
		}))
	}
	return report.Sweep(w, &data, source)
}

// across is what the plots run along: the first path with several values or, failing that, the seeds.
type across struct {
	chart.Axis
	axis int       // in Vary; -1 for the seeds
	at   []float64 // of each value
}

func (s *Summary) across() across {
	axis := slices.IndexFunc(s.Vary, func(a Axis) bool { return len(a.Values) > 1 })
	if axis < 0 {
		return across{Axis: chart.Axis{Label: "seed"}, axis: axis}
	}
	a := across{Axis: chart.Axis{Label: text.Plain(s.Vary[axis].Path)}, axis: axis}
	values := s.Vary[axis].Values
	if a.at = parseAll(values, func(v string) (float64, error) { return strconv.ParseFloat(v, 64) }, 1); a.at == nil {
		a.at = parseAll(values, units.ParseTime, spw.Nanosecond)
		a.Time = a.at != nil
	}
	if rates := parseAll(values, units.ParseRate, spw.Mbps); a.at == nil && rates != nil {
		a.at, a.Label = rates, a.Label+", Mbit/s"
	}
	if sizes := parseAll(values, units.ParseSize, 1); a.at == nil && sizes != nil {
		a.at, a.Label = sizes, a.Label+", bytes"
	}
	if a.at != nil {
		a.Log = slices.Min(a.at) > 0 && slices.Max(a.at) > 35*slices.Min(a.at)
		return a
	}
	for i, value := range values {
		a.at, a.Names = append(a.at, float64(i)), append(a.Names, text.Plain(value))
	}
	return a
}

// parseAll is the values in a unit, or nil unless all are of one kind.
func parseAll[N ~int64 | ~float64](values []string, parse func(string) (N, error), unit N) (at []float64) {
	for _, value := range values {
		n, err := parse(value)
		if err != nil {
			return nil
		}
		at = append(at, float64(n)/float64(unit))
	}
	return at
}

// place is the name of a point's curve, and where it lies along it.
func (a across) place(s *Summary, p *Point) (curve string, x float64) {
	if a.axis < 0 {
		return "", float64(p.Seed)
	}
	return text.Plain(describe(slices.Delete(s.settings(p), a.axis, a.axis+1))), a.at[choose(s.Vary, p.combination)[a.axis]]
}

// plot adds a chart for each measure, with a curve for each combination of the other paths.
func (s *Summary) plot(data *report.SweepData, c columns) {
	along := s.across()
	plots := make([]chart.Lines, min(len(c.measures), mostPlots-len(data.Plots)))
	data.Unplotted = data.Unplotted || len(plots) < len(c.measures)
	var curves []string
	for i := range s.Points {
		p := &s.Points[i]
		name, x := along.place(s, p)
		curve := slices.Index(curves, name)
		if curve < 0 && len(curves) == 2*len(inks) {
			data.Unplotted = true
			continue
		} else if curve < 0 {
			curve, curves = len(curves), append(curves, name)
			for k := range plots {
				plots[k].Series = append(plots[k].Series, chart.Series{Name: name, Ink: inks[curve%len(inks)], Dashed: curve >= len(inks), Dots: true})
			}
		}
		for _, r := range c.read(&p.Figures) {
			if k := c.place[r.measure]; k < len(plots) {
				addWorst(&plots[k].Series[curve], x, r, p.Verdict == result.Fail)
			}
		}
	}
	for k, m := range c.measures[:len(plots)] {
		if l := plots[k]; finish(&l, m, along.Axis) {
			data.Plots = append(data.Plots, l)
		}
	}
}

// addWorst keeps the worst of the seeds at one place, which come one after another.
func addWorst(curve *chart.Series, x float64, r reading, failed bool) {
	if r.unit == result.BitsPerSecond {
		r.value /= float64(spw.Mbps)
	}
	if n := len(curve.Points); n == 0 || curve.Points[n-1].X != x {
		curve.Points = append(curve.Points, chart.Point{X: x, Y: r.value})
	}
	last := &curve.Points[len(curve.Points)-1]
	if r.unit == result.BitsPerSecond {
		last.Y = min(last.Y, r.value)
	} else {
		last.Y = max(last.Y, r.value)
	}
	if n := len(curve.Crosses); n > 0 && curve.Crosses[n-1].X == x {
		curve.Crosses[n-1] = *last
	} else if failed {
		curve.Crosses = append(curve.Crosses, *last)
	}
}

// finish names a chart and its axes, and reports whether it shows anything but zeros.
func finish(l *chart.Lines, m measure, x chart.Axis) bool {
	var heights []float64
	for _, curve := range l.Series {
		slices.SortStableFunc(curve.Points, func(a, b chart.Point) int { return cmp.Compare(a.X, b.X) })
		for _, p := range curve.Points {
			heights = append(heights, p.Y)
		}
	}
	if len(heights) == 0 || slices.Max(heights) == 0 {
		return false
	}
	l.Title, l.X, l.Width, l.Height = text.Plain(m.of+": "+m.name), x, 340, 220
	l.Y = chart.Axis{Time: m.unit == result.Nanoseconds, Log: slices.Min(heights) > 0 && slices.Max(heights) > 35*slices.Min(heights)}
	if m.unit == result.BitsPerSecond {
		l.Title += ", Mbit/s"
	}
	return true
}
