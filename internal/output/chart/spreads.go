package chart

import (
	"html/template"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/spwemu/spwemu/internal/spw"
)

// Spread is a distribution of times, and the limits that it should stay under.
type Spread struct {
	Name string
	Ink  Ink
	// Quantiles each stand for an equal share, in ascending order.
	Quantiles       []spw.Time
	Min, Max        spw.Time
	Bound, Deadline spw.Time // 0 for none
}

// Spreads draws a histogram on a row for each, over one logarithmic axis.
func Spreads(title string, rows []Spread) template.HTML {
	if len(rows) == 0 {
		return ""
	}
	return drawSpreads(title, "narrow", narrow, rows) + drawSpreads(title, "medium", medium, rows) + drawSpreads(title, "wide", wide, rows)
}

// drawSpreads puts each name beside its row if the chart is wide, and else above it.
func drawSpreads(title, class string, width vg.Length, rows []Spread) template.HTML {
	p := newPlot(Axis{Log: true, Time: true}, Axis{}, width)
	pitch := max(22, min(44, 440/len(rows)))
	if width < wide {
		p.HideY()
		p.Y.Padding = 3 * letter // for the half of a label that may jut out
		p.Add(spreads{rows, true})
		return render(p, title, class, width, vg.Length(36+(pitch+int(nameHeight))*len(rows)))
	}
	var names []string
	for _, row := range slices.Backward(rows) {
		names = append(names, row.Name+"  ")
	}
	p.NominalY(names...)
	p.Add(grid(false), spreads{rows, false})
	return render(p, title, class, width, vg.Length(36+pitch*len(rows)))
}

const nameHeight vg.Length = 16

type spreads struct {
	rows       []Spread
	namedAbove bool
}

func onAxis(t spw.Time) float64 { return max(1, t.Nanoseconds()) }

func (s spreads) DataRange() (left, right, bottom, top float64) {
	rows := s.rows
	left = math.Inf(1)
	for _, row := range rows {
		for _, t := range []spw.Time{max(1, row.Min), row.Max, row.Bound, row.Deadline} {
			if t > 0 {
				left, right = min(left, onAxis(t)), max(right, onAxis(t))
			}
		}
	}
	return left / 1.2, right * 1.2, -0.5, float64(len(rows)) - 0.5
}

func (s spreads) Plot(c draw.Canvas, p *plot.Plot) {
	rows := s.rows
	toX, toY := p.Transforms(&c)
	x := func(t spw.Time) vg.Length { return toX(onAxis(t)) }
	for i, row := range rows {
		middle := float64(len(rows) - 1 - i)
		floor, ceiling := toY(middle-0.36), toY(middle+0.4)
		if s.namedAbove {
			ceiling -= nameHeight
			c.FillText(draw.TextStyle{Font: face, Handler: p.TextHandler}, vg.Point{X: c.Min.X, Y: ceiling + 2}, row.Name)
		}
		c.StrokeLine2(draw.LineStyle{Color: Ink("grid"), Width: 1}, c.Min.X, floor, c.Max.X, floor)
		row.bars(c, x, floor, ceiling)
		c.StrokeLine2(draw.LineStyle{Color: row.Ink, Width: 2}, x(row.Min)-1, floor, x(row.Max)+1, floor)
		if row.Bound > 0 {
			c.StrokeLine2(draw.LineStyle{Color: Ink("bound"), Width: 2.5}, x(row.Bound), floor, x(row.Bound), ceiling)
		}
		if row.Deadline > 0 {
			c.StrokeLine2(draw.LineStyle{Color: Ink("deadline"), Width: 2.5}, x(row.Deadline), floor, x(row.Deadline), ceiling)
		}
	}
}

// bars gives even the rarest bin a height that shows, since the tail is what matters.
func (row Spread) bars(c draw.Canvas, x func(spw.Time) vg.Length, floor, ceiling vg.Length) {
	const width, least = 4, 4
	from := x(row.Min) - width/2
	bins := make([]int, int((x(row.Max)-from)/width)+1)
	for _, t := range row.Quantiles {
		bins[int((x(t)-from)/width)]++
	}
	bins[0], bins[len(bins)-1] = max(1, bins[0]), max(1, bins[len(bins)-1])
	tallest := vg.Length(slices.Max(bins))
	for i, n := range bins {
		if n > 0 {
			left, top := from+vg.Length(i)*width, floor+max(least, (ceiling-floor)*vg.Length(n)/tallest)
			c.FillPolygon(row.Ink, []vg.Point{{X: left, Y: floor}, {X: left, Y: top}, {X: left + width - 0.6, Y: top}, {X: left + width - 0.6, Y: floor}})
		}
	}
}
