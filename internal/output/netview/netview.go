// Package netview is the picture of a network, for any page to show: a script,
// its style, and the data that it draws from. It imports layout, model and config.
//
// It is the emulator's inside and not for import.
package netview

import (
	_ "embed" // the script and the style
	"math"

	"github.com/rivo/uniseg"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/output/layout"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// Script defines the class NetworkView; its opening comment says how to use it.
var Script = viewScript + geometryScript + cameraScript

var (
	//go:embed netview.js
	viewScript string
	//go:embed geometry.js
	geometryScript string
	//go:embed camera.js
	cameraScript string
)

// Style is the view's rules, and the light and dark colours that pages share.
//
//go:embed netview.css
var Style string

// Drawing is what NetworkView takes, as JSON. The lists are in the network's order.
type Drawing struct {
	Devices []Device `json:"devices"`
	Links   []Link   `json:"links"`
}

// Device is a box, by its centre.
type Device struct {
	Name   string  `json:"name"`
	Label  string  `json:"label"` // the name, cut to fit
	Router bool    `json:"router"`
	X      float64 `json:"x"`
	Y      float64 `json:"y"`
	Width  float64 `json:"width"`
	Off    bool    `json:"off"` // at the start
}

// Link is a line between two boxes.
type Link struct {
	Name string          `json:"name"`
	Ends [2]spw.DeviceID `json:"ends"`
	// Bend is how far it bows to the left, seen from its first end.
	Bend float64 `json:"bend"`
	Off  bool    `json:"off"` // at the start, by the settings of its ends
}

// Draw lays a network out.
func Draw(n *model.Network) Drawing {
	d := Drawing{Devices: make([]Device, len(n.Devices)), Links: make([]Link, len(n.Links))}
	widths := make([]float64, len(n.Devices))
	for i := range n.Devices {
		name := text.Plain(n.Devices[i].Name)
		label := Shorten(name, 18)
		widths[i] = max(32, 14+7.3*float64(uniseg.StringWidth(label)))
		d.Devices[i] = Device{Name: name, Label: label, Router: n.Devices[i].Router, Width: math.Round(widths[i]), Off: n.Devices[i].Options.Off}
	}
	at := layout.Place(n, widths)
	for i, place := range at {
		d.Devices[i].X, d.Devices[i].Y = math.Round(place.X), math.Round(place.Y)
	}
	bent := bends(n, at)
	partMiddles(n, at, widths, bent)
	for i, bend := range bent {
		ends := n.Links[i].Ends
		off := LinkOff(n.Links[i], &n.Devices[ends[0].Device].Options, &n.Devices[ends[1].Device].Options)
		d.Links[i] = Link{text.Plain(n.LinkName(model.LinkID(i))), [2]spw.DeviceID{ends[0].Device, ends[1].Device}, bend, off}
	}
	return d
}

// LinkOff reports whether the settings of a link's two devices keep it down.
func LinkOff(l model.Link, first, second *config.Options) bool {
	a, b := first.Ports[l.Ends[0].Port].Start, second.Ports[l.Ends[1].Port].Start
	return first.Off || second.Off || a == config.Disabled || b == config.Disabled || a == config.AutoStart && b == config.AutoStart
}

// Shorten cuts a name to a width in characters. It keeps the end as well as the
// start, since that is where names tend to differ.
func Shorten(name string, width int) string {
	total := uniseg.StringWidth(name)
	if total <= width {
		return name
	}
	var head, tail string
	passed := 0
	for g := uniseg.NewGraphemes(name); g.Next(); passed += g.Width() {
		if passed+g.Width() <= width/2 {
			head += g.Str()
		} else if total-passed < width/2 {
			tail += g.Str()
		}
	}
	return head + "…" + tail
}
