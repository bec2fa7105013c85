package timing_test

import (
	"math/rand/v2"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
)

func TestTimingPaperTable1(t *testing.T) {
	for _, c := range []struct {
		shape, rate string
		plen, d     int
		want        [6]float64 // us
	}{
		{"torus, size: 3x3", "400Mbit/s", 10, 4, [...]float64{12.2075, 18.31125, 4.0925, 52.9925, 65.2, 1.0475}},
		{"torus, size: 3x3", "10Mbit/s", 10, 4, [...]float64{418.1, 627.15, 140.3, 1815.5, 2233.6, 18.5}},
		{"tree, size: 7", "400Mbit/s", 6, 6, [...]float64{6.7975, 10.19625, 6.7975, 47.5825, 54.38, 1.7225}},
		{"tree, size: 7", "10Mbit/s", 6, 6, [...]float64{232.9, 349.35, 232.9, 1630.3, 1863.2, 29.9}},
	} {
		p := timing.PaperFigures(&nettest.Load(t, "network: {rate: %s, generate: {shape: %s}}", c.rate, c.shape).Network)
		var got [6]float64
		for i, figure := range []spw.Time{p.TIPMax, p.TH, p.TIMax, p.TR, p.TN, p.TIMean} {
			got[i] = figure.Microseconds()
		}
		if got != c.want || p.PLen != c.plen || p.D != c.d || !p.PLenExact {
			t.Errorf("%s at %s: %+v", c.shape, c.rate, p)
		}
	}
}

func TestPLenIsTheLongestSimplePath(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	one := func(spw.DeviceID, model.Attachment) spw.Time { return 1 }
	for round := range 1000 {
		routers := 1 + r.IntN(8)
		n := nettest.Random(r, routers, r.IntN(7), 2+r.IntN(3))
		var want spw.Time
		for from := routers; from < len(n.Devices); from++ {
			for to := routers; to < from; to++ {
				links, _ := walk(n, spw.DeviceID(from), spw.DeviceID(to), one)
				want = max(want, links)
			}
		}
		if p := timing.PaperFigures(n); p.PLen != int(want) || !p.PLenExact {
			t.Fatalf("round %d: %+v, want PLen %d", round, p, want)
		}
	}
}

func TestLargeGridsHaveAPathThroughEveryRouter(t *testing.T) {
	for shape, d := range map[string]int{"torus": 34, "mesh": 64} {
		p := timing.PaperFigures(&nettest.Load(t, "network: {generate: {shape: %s, size: 32x32}}", shape).Network)
		if p.PLen != 1025 || !p.PLenExact || p.D != d {
			t.Errorf("%s: %+v", shape, p)
		}
	}
}

func TestPLenFallsBackToItsBound(t *testing.T) {
	// Both nodes are on routers of one colour, so no path between them passes all 64.
	s := nettest.Load(t, "network: {generate: {shape: mesh, size: 8x8}}")
	for d := range s.Devices {
		if name := s.Devices[d].Name; name != "n0" && name != "n63" {
			s.Devices[d].Router = true
		}
	}
	if p := timing.PaperFigures(&s.Network); p.PLen != 65 || p.PLenExact {
		t.Errorf("%+v, want the bound of 65", p)
	}
}
