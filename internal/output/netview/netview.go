// Package netview is the picture of a network, for any page to show: a script,
// its style, and the data that it draws from. It imports layout and model.
//
// It is the emulator's inside and not for import.
package netview

import (
	_ "embed" // the script and the style
	"math"

	"github.com/rivo/uniseg"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/output/layout"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// Script defines the class NetworkView; its opening comment says how to use it.
//
//go:embed netview.js
var Script string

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
}

// Link is a line between two boxes.
type Link struct {
	Name string          `json:"name"`
	Ends [2]spw.DeviceID `json:"ends"`
	// Bend is how far it bows to the left, seen from its first end.
	Bend float64 `json:"bend"`
}

// Draw lays a network out.
func Draw(n *model.Network) Drawing {
	d := Drawing{Devices: make([]Device, len(n.Devices)), Links: make([]Link, len(n.Links))}
	widths := make([]float64, len(n.Devices))
	for i := range n.Devices {
		name := text.Plain(n.Devices[i].Name)
		label := Shorten(name, 18)
		widths[i] = max(32, 14+7.3*float64(uniseg.StringWidth(label)))
		d.Devices[i] = Device{Name: name, Label: label, Router: n.Devices[i].Router, Width: math.Round(widths[i])}
	}
	at := layout.Place(n, widths)
	for i, place := range at {
		d.Devices[i].X, d.Devices[i].Y = math.Round(place.X), math.Round(place.Y)
	}
	for i, bend := range bends(n, at) {
		ends := n.Links[i].Ends
		d.Links[i] = Link{text.Plain(n.LinkName(model.LinkID(i))), [2]spw.DeviceID{ends[0].Device, ends[1].Device}, bend}
	}
	return d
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

// bends fans parallel links out, and bows a link that would lie along another,
// as those do that close a torus.
func bends(n *model.Network, at []r2.Vec) []float64 {
	const fan, bow = 12, 22
	out := make([]float64, len(n.Links))
	for d, device := range n.Devices {
		for _, a := range device.Ports {
			if int(a.Peer.Device) < d {
				continue
			}
			way := r2.Sub(at[a.Peer.Device], at[d])
			bend := 0.0
			for _, b := range device.Ports {
				other := r2.Sub(at[b.Peer.Device], at[d])
				switch {
				case b.Peer.Device == a.Peer.Device:
					bend += fan / 2 * float64(max(-1, min(1, a.Link-b.Link)))
				case r2.Cos(way, other) > 0.9999 && r2.Norm(other) < r2.Norm(way) && math.Abs(bend) < bow:
					bend += math.Copysign(bow, way.X-way.Y)
				}
			}
			out[a.Link] = bend * float64(1-2*a.Side)
		}
	}
	return out
}
