// Package chart draws charts as SVG for a page to colour. It imports gonum's
// plot and the vocabulary.
//
// It is the emulator's inside and not for import.
package chart

import (
	"fmt"
	"html"
	"html/template"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/spwemu/spwemu/internal/spw"
)

// Axis is what one direction of a chart measures.
type Axis struct {
	Label string
	Log   bool
	// Time says that the values are nanoseconds, to be written with their unit.
	Time bool
	// Names, if any, are what the values 0, 1, 2… stand for.
	Names []string

	room vg.Length // for the labels of a level axis
}

var face = font.Font{Typeface: "Liberation", Variant: "Sans", Size: 12}

// A chart is drawn at several widths, and the page's style shows the one that fits
// by these classes. Shrinking one drawing would shrink its text.
const (
	narrow, medium, wide vg.Length = 340, 560, 1040
	letter               vg.Length = 7 // about as wide as one is
)

func newPlot(x, y Axis, width vg.Length) *plot.Plot {
	x.room, x.Label = width-50, fold(x.Label, int((width-90)/letter))
	p := plot.New()
	p.BackgroundColor = nil
	p.Legend.TextStyle.Font = face
	x.apply(&p.X)
	y.apply(&p.Y)
	return p
}

func (a Axis) apply(to *plot.Axis) {
	to.Label.Text, to.Label.Padding, to.Tick.Length = a.Label, 6, 4
	to.Label.TextStyle.Font, to.Tick.Label.Font = face, face
	to.Tick.Marker = a
	if a.Log {
		to.Scale = plot.LogScale{}
	}
}

// Ticks marks round values.
func (a Axis) Ticks(low, high float64) (ticks []plot.Tick) {
	if a.Names != nil {
		return a.thin(named(a.Names))
	}
	if !a.Log || high < 5*low {
		ticks = steps(low, high)
	} else {
		ticks = decades(low, high)
	}
	for i, t := range ticks {
		switch {
		case t.IsMinor():
		case a.Time:
			ticks[i].Label = spw.Time(math.Round(t.Value * float64(spw.Nanosecond))).String()
		default:
			rounded, _ := strconv.ParseFloat(fmt.Sprintf("%.6g", t.Value), 64)
			ticks[i].Label = strconv.FormatFloat(rounded, 'f', -1, 64)
		}
	}
	return a.thin(ticks)
}

// thin keeps every second label, or third, if all would crowd.
func (a Axis) thin(ticks []plot.Tick) []plot.Tick {
	var labelled []int
	longest := 0
	for i, t := range ticks {
		if !t.IsMinor() {
			labelled, longest = append(labelled, i), max(longest, len(t.Label))
		}
	}
	if a.room == 0 {
		return ticks
	}
	every := int(math.Ceil(float64(vg.Length(len(labelled)*(longest+1)) * letter / a.room)))
	for k, i := range labelled {
		if k%every != 0 {
			ticks[i].Label = ""
		}
	}
	return ticks
}

// fold breaks a label into lines of so many letters.
func fold(label string, letters int) string {
	var lines []string
	for line := range slices.Chunk([]rune(label), letters) {
		lines = append(lines, string(line))
	}
	return strings.Join(lines, "\n")
}

// named labels four values at most, so that their names have room.
func named(names []string) (ticks []plot.Tick) {
	const most, longest = 4, 12
	for i := 0; i < len(names); i += (len(names) + most - 1) / most {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: fmt.Sprintf("%.*s", longest, names[i])})
	}
	return ticks
}

// steps labels three to seven multiples of 1, 2 or 5 times a power of ten.
func steps(low, high float64) (ticks []plot.Tick) {
	step := math.Pow10(int(math.Floor(math.Log10((high - low) / 7))))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > 7 {
			step *= factor
		}
	}
	for i := range 8 {
		if value := (math.Ceil(low/step) + float64(i)) * step; value <= high {
			ticks = append(ticks, plot.Tick{Value: value, Label: "major"})
		}
	}
	return ticks
}

// decades labels 1, 2 and 5 times each power of ten, or only the powers where
// those would crowd. Over little more than a decade, 3 and 7 too.
func decades(low, high float64) (ticks []plot.Tick) {
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power++ {
		for digit := 1; digit < 10; digit++ {
			t := plot.Tick{Value: float64(digit) * math.Pow10(power)}
			if digit == 1 || (digit == 2 || digit == 5) && high < 500*low || (digit == 3 || digit == 7) && high < 15*low {
				t.Label = "major"
			}
			if t.Value >= low && t.Value <= high {
				ticks = append(ticks, t)
			}
		}
	}
	return ticks
}

func render(p *plot.Plot, title, class string, width, height vg.Length) template.HTML {
	c := new(canvas)
	p.Draw(draw.Crop(draw.NewCanvas(c, width, height), 4, -14, 4, -6))
	return template.HTML(fmt.Sprintf(
		`<svg class="chart %[5]s" role="img" aria-label="%[1]s" width="%[2]g" height="%[3]g" viewBox="0 0 %[2]g %[3]g"><g transform="matrix(1 0 0 -1 0 %[3]g)">%[4]s</g></svg>`,
		html.EscapeString(title), width, height, c.out.String(), class))
}
