package scenarios

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/spw/units"
)

// Extent is the size of a generated network.
type Extent struct {
	Count   int // or the rows of a grid
	Columns int // 0 unless it is a grid
}

func (e Extent) String() string {
	if e.Columns == 0 {
		return strconv.Itoa(e.Count)
	}
	return fmt.Sprintf("%dx%d", e.Count, e.Columns)
}

var timesSigns = strings.NewReplacer("X", "x", "\u00d7", "x")

func parseExtent(text string) (Extent, error) {
	sides := strings.SplitN(timesSigns.Replace(text), "x", 2)
	if sides[0] == "0" { // a number in hex
		sides = []string{text}
	}
	var lengths [2]int
	for i, side := range sides {
		n, err := units.ParseInt(side)
		switch {
		case err != nil || n == 0:
			return Extent{}, fmt.Errorf("%s is not a size: give a number from 1, or ROWSxCOLUMNS like 4x4", show(text))
		case n > maxDevices:
			return Extent{}, fmt.Errorf("%s passes the limit of 10,000 devices: make it smaller", show(text))
		}
		lengths[i] = int(n)
	}
	return Extent{lengths[0], lengths[1]}, nil
}

// counts is how many routers and nodes the shape has.
func (g *Generate) counts() (routers, nodes int, err error) {
	at, size, grid := g.key("size"), g.Size, g.Shape == Mesh || g.Shape == Torus
	switch {
	case size.Count < 1 || size.Columns < 0:
		return 0, 0, at.errorf("size: %s is empty: give 1 or more", size)
	case grid && size.Columns == 0:
		return 0, 0, at.errorf("size: a mesh or a torus has two sides: write ROWSxCOLUMNS, like 4x4")
	case !grid && size.Columns != 0:
		return 0, 0, at.errorf("size: only a mesh or a torus has two sides: give one number")
	case g.Shape == Star && size.Count > int(spw.MaxPort):
		return 0, 0, at.errorf("size: a star of %d passes the limit of 31 ports on a router: use a tree, or fewer nodes", size.Count)
	case g.Shape == Star:
		return 1, size.Count, nil
	case size.Count > maxDevices/2/max(size.Columns, 1):
		return 0, 0, at.errorf("size: %s, with a node on each router, passes the limit of 10,000 devices: make it smaller", size)
	}
	routers = size.Count * max(size.Columns, 1)
	return routers, routers, nil
}

func routerName(k int) string { return "r" + strconv.Itoa(k) }

func nodeName(k int) string { return "n" + strconv.Itoa(k) }

// links joins the shape. The nodes come first, so each is on a known port.
func (g *Generate) links(routers, nodes int) []Link {
	var links []Link
	for k := range nodes {
		links = append(links, Link{place: g.place, Between: Ends{nodeName(k), routerName(k % routers)}})
	}
	join := func(a, b int) {
		links = append(links, Link{place: g.place, Between: Ends{routerName(a), routerName(b)}})
	}
	// A line is a mesh of one row, and a ring a torus of one.
	rows, columns := 1, routers
	if g.Size.Columns > 0 {
		rows, columns = g.Size.Count, g.Size.Columns
	}
	next := func(i, side int) (int, bool) {
		return (i + 1) % side, i+1 < side || side > 2 && (g.Shape == Ring || g.Shape == Torus)
	}
	for k := range routers {
		if g.Shape == Tree {
			if k > 0 {
				join((k-1)/2, k)
			}
			continue
		}
		row, column := k/columns, k%columns
		if right, ok := next(column, columns); ok {
			join(k, row*columns+right)
		}
		if below, ok := next(row, rows); ok {
			join(k, below*columns+column)
		}
	}
	return links
}
