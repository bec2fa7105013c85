package layout

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/spwemu/spwemu/internal/model"
)

// asGrid draws a line, a long ring, a mesh or a torus in rows, if its routers are
// listed in order and have a node each at most. Springs would fold a torus onto itself.
func asGrid(n *model.Network, widths []float64) ([]r2.Vec, bool) {
	place, routers := make([]int, len(n.Devices)), 0
	for d := range n.Devices {
		if n.Devices[d].Router {
			place[d] = routers
			routers++
		}
	}
	links, ok := routerLinks(n, place)
	if !ok || routers < 4 {
		return nil, false
	}
	columns, snake := gridColumns(links, routers)
	if columns == 0 {
		return nil, false
	}
	widest := slices.Max(widths)
	step := r2.Vec{X: 2*widest + 24, Y: 80}
	at := make([]r2.Vec, len(n.Devices))
	for d, device := range n.Devices {
		i, shift := place[d], r2.Vec{X: widest / 2, Y: Height / 2}
		if !device.Router {
			i, shift = place[device.Ports[0].Peer.Device], r2.Add(shift, r2.Vec{X: step.X * 0.42, Y: step.Y * 0.44})
		}
		row, column := i/columns, float64(i%columns)
		if inRow := routers - row*columns; len(links) == routers && inRow < columns { // a ring must come back to its first column
			column = float64(columns-1) * column / float64(inRow-1)
		}
		if snake && row%2 == 1 {
			column = float64(columns-1) - column
		}
		at[d] = r2.Add(shift, r2.Vec{X: column * step.X, Y: float64(row) * step.Y})
	}
	return at, true
}

// routerLinks is the set of linked routers, the lower first, if every node hangs
// alone on a router.
func routerLinks(n *model.Network, place []int) (map[[2]int]bool, bool) {
	links := map[[2]int]bool{}
	for d, device := range n.Devices {
		nodes := 0
		for _, a := range device.Ports {
			switch peer := a.Peer.Device; {
			case !n.Devices[peer].Router:
				nodes++
			case device.Router && place[d] < place[peer]:
				links[[2]int{place[d], place[peer]}] = true
			}
		}
		if nodes > 1 || !device.Router && (nodes > 0 || len(device.Ports) != 1) {
			return nil, false
		}
	}
	return links, true
}

// gridColumns is the width of the grid that the links make, or 0. A line or a ring
// is folded to and fro once it is too long for its names to be read otherwise.
func gridColumns(links map[[2]int]bool, routers int) (columns int, snake bool) {
	if len(links) == routers-1 && isGrid(links, routers, routers) {
		return max(min(routers, 6), int(math.Sqrt(float64(routers)))), true
	}
	if len(links) == routers && routers > 24 && isGrid(links, routers, routers) {
		rows := int(math.Sqrt(float64(routers))) &^ 1
		return (routers + rows - 1) / rows, true
	}
	for columns := 2; columns <= routers/2; columns++ {
		if routers%columns == 0 && routers > 4 && isGrid(links, routers, columns) {
			return columns, false
		}
	}
	return 0, false
}

// isGrid reports whether the links are those of a mesh, and else only wrap round.
func isGrid(links map[[2]int]bool, routers, columns int) bool {
	known := map[[2]int]bool{}
	for i := range routers {
		for _, next := range [][2]int{{i, i + 1}, {i, i + columns}} {
			inside := next[1] < routers && (next[1] != i+1 || next[1]%columns != 0)
			if inside && !links[next] {
				return false
			}
			known[next] = known[next] || inside
		}
	}
	for link := range links {
		span := link[1] - link[0]
		if !known[link] && (span != columns-1 || link[0]%columns != 0) && span != routers-columns {
			return false
		}
	}
	return true
}
