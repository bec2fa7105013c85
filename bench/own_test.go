package bench

import (
	"math"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
)

func measureOwn(t *testing.T, options, rate string) []Sweep {
	t.Helper()
	sc := nettest.Load(t, `
network:
  rate: 200Mbit/s
  routers: [other, {name: mine, power: off, guard_edges: true, routes: {32: [], 33: 7}, %s}]
  nodes: [a, b]
  links: [a -- mine.3, {between: [mine.7, other], rate: %s}, other -- b]`, options, rate)
	r, err := Run(t.Context(), Options{Quick: true, Scenario: sc, Router: "mine"})
	if err != nil || !r.Complete || r.Router.Name != "mine" || r.Paper != nil || r.Emulator != nil || len(r.Router.Sweeps) != 3 {
		t.Fatalf("%+v, %v", r, err)
	}
	return r.Router.Sweeps
}

func TestAUsersRouterKeepsItsDelayAndRates(t *testing.T) {
	quick, slow := measureOwn(t, "delay: 200ns", "200Mbit/s"), measureOwn(t, "delay: 1200ns", "200Mbit/s")
	// An idle link starts a code on a NULL's boundary, which is every 40 ns.
	if added := slow[0].Points[0].Latency.Min - quick[0].Points[0].Latency.Min; math.Abs(added-1000) > 40 {
		t.Errorf("a microsecond more in the router adds %v ns to an interrupt", added)
	}
	// One way goes at 20 Mbit/s and the other at 50, with ten bits to a byte.
	long := measureOwn(t, "delay: 200ns", "[20Mbit/s, 50Mbit/s]")[1].Points[1]
	if want := 70e6 / (4097*10 + 4); math.Abs(long.Limit/want-1) > 1e-9 || long.PerSecond > want || long.PerSecond < want/2 {
		t.Errorf("%v packets a second with a limit of %v, want at most %v", long.PerSecond, long.Limit, want)
	}
	if want := 4097 * 10 / 20e6 * 1e9; long.Latency.Max < want || long.Latency.Max > 1.2*want {
		t.Errorf("the slowest packet took %v ns, want a little over %v", long.Latency.Max, want)
	}
}

func TestARuleThatAUsersRouterBreaksIsShown(t *testing.T) {
	sound, short := measureOwn(t, "fifo_depth: 32", "20Mbit/s")[0].Points[1], measureOwn(t, "fifo_depth: 1", "20Mbit/s")[0].Points[1]
	if sound.Broken != "" || short.Broken != "fifo_overflow" || short.Overflows == 0 {
		t.Errorf("FIFOs of 32 give %+v, and of 1 %+v", sound, short)
	}
}

func TestAFlightRouterCarriesTheBenchsTrafficAlone(t *testing.T) {
	for _, interrupts := range []string{"", "{id: 6, source: r0, handler: n0, cause: link_start}"} {
		sc := nettest.Load(t, "network: {model: gr718b, generate: {shape: star, size: 2}}\ninterrupts: [%s]", interrupts)
		r, err := Run(t.Context(), Options{Quick: true, Scenario: sc, Router: "r0"})
		if err != nil {
			t.Fatal(err)
		}
		for _, sweep := range r.Router.Sweeps {
			for _, p := range sweep.Points {
				if p.PerSecond == 0 || p.PerSecond > p.Limit || p.Broken != "" {
					t.Errorf("with interrupts [%s], %s against %s: %+v", interrupts, sweep.Carries, sweep.Against, p)
				}
			}
		}
	}
}
