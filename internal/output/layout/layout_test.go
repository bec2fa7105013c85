package layout

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/model"
)

const width = 44

func place(n *model.Network) []r2.Vec {
	return Place(n, slices.Repeat([]float64{width}, len(n.Devices)))
}

func generated(t testing.TB, shape, size string) *model.Network {
	t.Helper()
	return &nettest.Load(t, "network: {generate: {shape: %s, size: %s}}", shape, size).Network
}

func overlaps(at []r2.Vec) (pairs int) {
	for i, a := range at {
		for _, b := range at[:i] {
			if !(math.Abs(a.X-b.X) >= width || math.Abs(a.Y-b.Y) >= Height) { // as it is for NaN
				pairs++
			}
		}
	}
	return pairs
}

func crossings(n *model.Network, at []r2.Vec) (pairs int) {
	parts := func(l, m model.Link) bool {
		from := at[l.Ends[0].Device]
		side := func(end int) float64 {
			return r2.Cross(r2.Sub(at[l.Ends[1].Device], from), r2.Sub(at[m.Ends[end].Device], from))
		}
		return side(0)*side(1) < -1e-6
	}
	for i, l := range n.Links {
		for _, m := range n.Links[:i] {
			if parts(l, m) && parts(m, l) {
				pairs++
			}
		}
	}
	return pairs
}

func TestGeneratedShapesNeitherOverlapNorCross(t *testing.T) {
	for shape, sizes := range map[string][]string{
		"line": {"1", "2", "5", "23"}, "ring": {"3", "4", "8", "24", "25", "37", "100"}, "star": {"3", "31"},
		"tree": {"3", "7", "15", "200"}, "mesh": {"2x2", "2x3", "5x4"}, "torus": {"3x3", "10x10", "3x7"},
	} {
		for _, size := range sizes {
			n := generated(t, shape, size)
			if at := place(n); overlaps(at) > 0 || crossings(n, at) > 0 && shape != "torus" { // no plane holds a torus
				t.Errorf("%s %s: %d overlaps and %d crossings", shape, size, overlaps(at), crossings(n, at))
			}
		}
	}
}

func TestAnyNetworkGetsItsOwnPlacesEveryTime(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	networks := []*model.Network{
		&nettest.Load(t, "network: {routers: [r], nodes: [a, b, c, d, e], links: [a -- b, c -- r, c -- r]}").Network,
		nettest.Random(random, 200, 100, mostExact-150),
	}
	for routers := 1; routers < 30; routers += 2 {
		networks = append(networks, nettest.Random(random, routers, routers/2, 2+routers))
	}
	for _, n := range networks {
		at := place(n)
		if overlaps(at) > 0 || !slices.Equal(at, place(n)) {
			t.Errorf("%d devices: %d overlaps, or the places change", len(at), overlaps(at))
		}
	}
}

func TestCrossStrappedUnitsStandInOrderOnOneSideOfTheirRouters(t *testing.T) {
	n := &nettest.Load(t, `
network:
  routers: [a, b, hub]
  nodes: [u1, u2, u3, u4, u5, u6, obc]
  links: [u1 -- a, u2 -- a, u3 -- a, u4 -- a, u5 -- a, u6 -- a, u1 -- b, u2 -- b, u3 -- b, u4 -- b, u5 -- b, u6 -- b, a -- hub, b -- hub, hub -- obc]`).Network
	at := map[string]r2.Vec{}
	for d, centre := range place(n) {
		at[n.Devices[d].Name] = centre
	}
	along := r2.Sub(at["u6"], at["u1"])
	side := func(name string) float64 { return r2.Cross(r2.Sub(at["b"], at["a"]), r2.Sub(at[name], at["a"])) }
	units := []string{"u1", "u2", "u3", "u4", "u5", "u6"}
	for i, u := range units {
		if side(u)*side("hub") >= 0 || i > 0 && r2.Dot(along, r2.Sub(at[u], at[units[i-1]])) <= 0 {
			t.Errorf("%s is out of line: %v", u, at)
		}
	}
}

func BenchmarkTenThousandDevices(b *testing.B) {
	for name, n := range map[string]*model.Network{
		"torus": generated(b, "torus", "70x71"), "tree": generated(b, "tree", "5000"),
		"random": nettest.Random(rand.New(rand.NewPCG(7, 7)), 5000, 2500, 5000),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				place(n)
			}
		})
	}
}
