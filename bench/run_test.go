package bench

import (
	"context"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/spw"
)

func near(t *testing.T, what string, got, want, share float64) {
	t.Helper()
	if !(math.Abs(got-want) <= share*want) {
		t.Errorf("%s is %g, not %g", what, got, want)
	}
}

func point(t *testing.T, s star) Point {
	t.Helper()
	var sweep Sweep
	if err := sweep.add(t.Context(), s, 0); err != nil {
		t.Fatal(err)
	}
	return sweep.Points[0]
}

func TestLargePacketsReachTheLimitOfALinkThatIsFullBothWays(t *testing.T) {
	p := point(t, star{ports: 2, rate: 100 * spw.Mbps, depth: 32, size: 4096, bits: 100_000})
	near(t, "the limit", p.Limit*4096*8, 2*100e6*0.762, 0.001)
	near(t, "the rate", p.PerSecond, p.Limit, 0.002)
	near(t, "the latency", p.Latency.P50, 4096*10.5*10, 0.01)
}

// Each of 32 ids makes a code in the 448 bits that it waits, and the time that
// the code takes: 16 to 24 bits on each of two links, and the router's delay.
func TestCodesGoAsFastAsTheirWaitsAllow(t *testing.T) {
	p := point(t, star{ports: 4, rate: 100 * spw.Mbps, depth: 32, bits: 40_000})
	near(t, "the limit", p.Limit, 4*100e6/14/3, 1e-9)
	near(t, "the rate", p.PerSecond, 32/((448+40)*10e-9+200e-9), 0.03)
	near(t, "the latency", p.Latency.P50, 40*10+200, 0.14)
	if p.Overflows > 0 {
		t.Errorf("%d codes were dropped", p.Overflows)
	}
}

func TestAShortFIFOShowsAsOverflows(t *testing.T) {
	if p := point(t, star{ports: 8, rate: 100 * spw.Mbps, depth: 2, bits: 4000}); p.Overflows == 0 {
		t.Error("no code was dropped")
	}
}

func TestALightLoadIsCarriedWhole(t *testing.T) {
	p := point(t, star{ports: 3, rate: 100 * spw.Mbps, depth: 32, size: 4, load: 0.2, bits: 200_000})
	near(t, "the rate", p.PerSecond, 0.2*p.Limit, 0.07) // three standard deviations
}

func TestThePapersExperiment(t *testing.T) {
	r, err := Run(t.Context(), Options{Parts: []Part{PaperPart}, Quick: true})
	if err != nil {
		t.Fatal(err)
	}
	table1 := [][3]spw.Nanoseconds{{18311.25, 4092.5, 1047.5}, {627150, 140300, 18500}, {10196.25, 6797.5, 1722.5}, {349350, 232900, 29900}}
	if len(r.Paper.Networks) != len(table1) || r.Router != nil || r.Emulator != nil || !r.Complete {
		t.Fatalf("got %+v", r)
	}
	for i, n := range r.Paper.Networks {
		if got := [3]spw.Nanoseconds{n.TH, n.TIMax, n.TIMean}; got != table1[i] {
			t.Errorf("row %d is %v, and %v in the paper", i+1, got, table1[i])
		}
		// A wave crosses each link of a tree once. On the torus, 9 routers send it
		// on 4 of their 5 ports, and so with the source's it takes 37 of 54 wires.
		wires := 37.0 / 54
		if strings.HasPrefix(n.Network, "tree") {
			wires = 0.5
		}
		for _, p := range n.Points {
			near(t, n.Network+": the load", p.MeanLoad, p.Sent*2*14*wires/float64(n.Rate), 0.06) // with the links' first FCTs
			if p.Latency.Min <= 0 || p.Latency.Mean > n.TIMean || p.Latency.Max > n.TIMax {
				t.Errorf("%s at %s: latency %+v is past the paper's", n.Network, n.Rate, p.Latency)
			}
		}
		near(t, n.Network+": the highest rate", n.Points[len(n.Points)-1].Sent, 32/(2*n.TH)*1e9, 0.15)
	}
}

func TestAStoppedRunKeepsWhatWasFinished(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	begun := 0
	r, err := Run(ctx, Options{Quick: true, Progress: func(float64, string) {
		if begun++; begun == 2 {
			stop()
		}
	}})
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	r.Print(&out)
	if r.Complete || begun != 2 || len(r.Router.Sweeps[0].Points) != 1 || !strings.Contains(out.String(), "Stopped") ||
		strings.Count(out.String(), "THE ") != 1 {
		t.Errorf("after %d runs:\n%s", begun, &out)
	}
}

func TestTheManualHoldsTodaysExactFigures(t *testing.T) {
	if !thorough {
		t.Skip("this makes every run at full length: set SPWEMU_THOROUGH=1")
	}
	manual, err := os.ReadFile("../docs/performance.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, part := range []Part{RouterPart, PaperPart} {
		r, err := Run(t.Context(), Options{Parts: []Part{part}})
		if err != nil {
			t.Fatal(err)
		}
		var out strings.Builder
		if r.Print(&out); !strings.Contains(string(manual), out.String()) {
			t.Errorf("docs/performance.md lacks the output of spwemu bench --parts %s:\n%s", part, &out)
		}
	}
}
