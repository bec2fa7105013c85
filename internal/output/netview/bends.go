package netview

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/spwemu/spwemu/internal/model"
)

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

// partMiddles bows a link whose middle lies on another's or under a box, since
// the middle is where a link is clicked and marked. It costs the square of the
// links, so it leaves alone a network too large to click in whole.
func partMiddles(n *model.Network, at []r2.Vec, widths, bends []float64) {
	const mostLinks, apart, step, tries = 500, 11, 12, 9
	if len(n.Links) > mostLinks {
		return
	}
	var middles []r2.Vec
	free := func(p r2.Vec) bool {
		for d, box := range at {
			if math.Abs(p.X-box.X) < widths[d]/2+4 && math.Abs(p.Y-box.Y) < 16 {
				return false
			}
		}
		return !slices.ContainsFunc(middles, func(m r2.Vec) bool { return r2.Norm(r2.Sub(m, p)) < apart })
	}
	for i, l := range n.Links {
		a, b := at[l.Ends[0].Device], at[l.Ends[1].Device]
		if a == b {
			continue
		}
		way := r2.Unit(r2.Sub(b, a))
		middle := func(bend float64) r2.Vec {
			return r2.Add(r2.Scale(0.5, r2.Add(a, b)), r2.Scale(bend, r2.Vec{X: way.Y, Y: -way.X}))
		}
		for try := range tries { // as it is, then further and further to each side in turn
			if bend := bends[i] + step*float64((try+1)/2*(1-try%2*2)); free(middle(bend)) {
				bends[i] = bend
				break
			}
		}
		middles = append(middles, middle(bends[i]))
	}
}
