package chart

import (
	"fmt"
	"html"
	"image"
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// Ink is a colour by the name of its CSS class, so that one drawing suits a light
// page and a dark one.
type Ink string

// RGBA makes it a color.Color.
func (Ink) RGBA() (r, g, b, a uint32) { return 0, 0, 0, 0xffff }

// canvas writes SVG with classes. The library's own writes style attributes,
// which a strict Content-Security-Policy forbids.
type canvas struct {
	out   strings.Builder
	pen   pen
	saved []pen
}

type pen struct {
	ink    Ink
	width  vg.Length
	dashed bool
	groups int // opened since the last Push
}

func (c *canvas) SetLineWidth(w vg.Length)               { c.pen.width = w }
func (c *canvas) SetLineDash(d []vg.Length, _ vg.Length) { c.pen.dashed = len(d) > 0 }
func (c *canvas) Rotate(angle float64)                   { c.transform("rotate(%.1f)", angle*180/math.Pi) }
func (c *canvas) Translate(p vg.Point)                   { c.transform("translate(%.1f %.1f)", p.X, p.Y) }
func (c *canvas) Scale(x, y float64)                     { c.transform("scale(%g %g)", x, y) }
func (c *canvas) DrawImage(vg.Rectangle, image.Image)    {}

func (c *canvas) SetColor(ink color.Color) {
	if c.pen.ink, _ = ink.(Ink); c.pen.ink == "" {
		c.pen.ink = "axis"
	}
}

func (c *canvas) transform(format string, args ...any) {
	fmt.Fprintf(&c.out, `<g transform="`+format+`">`, args...)
	c.pen.groups++
}

func (c *canvas) Push() {
	c.saved = append(c.saved, c.pen)
	c.pen.groups = 0
}

func (c *canvas) Pop() {
	c.out.WriteString(strings.Repeat("</g>", c.pen.groups))
	last := len(c.saved) - 1
	c.pen, c.saved = c.saved[last], c.saved[:last]
}

func (c *canvas) Stroke(p vg.Path) {
	if c.pen.width <= 0 {
		return
	}
	class := "stroke " + c.pen.ink
	if c.pen.dashed {
		class += " dashed"
	}
	fmt.Fprintf(&c.out, `<path class="%s" stroke-width="%.1f" d="%s"/>`, class, c.pen.width, outline(p))
}

func (c *canvas) Fill(p vg.Path) {
	fmt.Fprintf(&c.out, `<path class="%s" d="%s"/>`, c.pen.ink, outline(p))
}

// FillString holds the text to the width that was left for it, whatever the font.
func (c *canvas) FillString(f font.Face, at vg.Point, s string) {
	fmt.Fprintf(&c.out, `<text class="%s" transform="scale(1 -1)" x="%.1f" y="%.1f" textLength="%.1f" lengthAdjust="spacingAndGlyphs">%s</text>`,
		c.pen.ink, at.X, -at.Y, f.Width(s), html.EscapeString(s))
}

// outline knows lines and whole circles, which is all that these charts draw.
func outline(p vg.Path) string {
	var d strings.Builder
	for _, part := range p {
		switch x, y, r := part.Pos.X, part.Pos.Y, part.Radius; part.Type {
		case vg.MoveComp:
			fmt.Fprintf(&d, "M%.1f %.1f", x, y)
		case vg.ArcComp:
			fmt.Fprintf(&d, "A%[1]g %[1]g 0 1 0 %.1[2]f %.1[4]fA%[1]g %[1]g 0 1 0 %.1[3]f %.1[4]f", r, x-r, x+r, y)
		case vg.CloseComp:
			d.WriteByte('Z')
		default:
			fmt.Fprintf(&d, "L%.1f %.1f", x, y)
		}
	}
	return d.String()
}
