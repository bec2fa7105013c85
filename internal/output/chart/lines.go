package chart

import (
	"html/template"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Point is a place on a chart.
type Point = plotter.XY

// Series is one curve.
type Series struct {
	Name   string
	Ink    Ink
	Dashed bool
	Dots   bool // at its points, which were measured
	Points []Point
	// Crosses is those of the points that are marked as bad.
	Crosses []Point
}

// Lines is curves on two axes. The page gives the legend.
type Lines struct {
	Title         string
	X, Y          Axis
	Series        []Series
	Width, Height vg.Length
}

// SVG draws the chart, less any point that its axes cannot show.
func (l Lines) SVG() template.HTML {
	if l.Width <= narrow {
		return l.draw("narrow medium wide", l.Width)
	}
	return l.draw("narrow", narrow) + l.draw("medium wide", min(l.Width, medium))
}

func (l Lines) draw(class string, width vg.Length) template.HTML {
	p := newPlot(l.X, l.Y, width)
	p.Add(grid(true))
	for _, s := range l.Series {
		var points plotter.XYs
		for _, point := range s.Points {
			if l.X.holds(point.X) && l.Y.holds(point.Y) {
				points = append(points, point)
			}
		}
		if points == nil {
			continue
		}
		line := &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: s.Ink, Width: 1.8}}
		if s.Dashed {
			line.Dashes = []vg.Length{1}
		}
		p.Add(line)
		if s.Dots {
			p.Add(&plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: s.Ink, Radius: 3, Shape: draw.CircleGlyph{}}})
		}
		if len(s.Crosses) > 0 {
			p.Add(&plotter.Scatter{XYs: s.Crosses, GlyphStyle: draw.GlyphStyle{Color: Ink("bad"), Radius: 9, Shape: cross{}}})
		}
	}
	if p.X.Min > p.X.Max {
		return ""
	}
	if !l.Y.Log {
		p.Y.Min = min(p.Y.Min, 0)
	}
	widen(&p.X)
	widen(&p.Y)
	return render(p, l.Title, class, width, l.Height)
}

// cross is bolder than the library's.
type cross struct{}

func (cross) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	line, r := draw.LineStyle{Color: style.Color, Width: 2}, style.Radius*2/3
	c.StrokeLine2(line, at.X-r, at.Y-r, at.X+r, at.Y+r)
	c.StrokeLine2(line, at.X-r, at.Y+r, at.X+r, at.Y-r)
}

func (a Axis) holds(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) && (v > 0 || !a.Log) }

// widen gives room to an axis that has only one value.
func widen(a *plot.Axis) {
	if a.Min == a.Max {
		a.Min, a.Max = a.Min*0.9, max(a.Max*1.1, 1e-3)
	}
}

func grid(across bool) *plotter.Grid {
	g := &plotter.Grid{Vertical: draw.LineStyle{Color: Ink("grid"), Width: 1}}
	if across {
		g.Horizontal = g.Vertical
	}
	return g
}
