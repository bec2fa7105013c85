package conformance

import (
	"fmt"
	"math"
	"runtime"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

// A byte takes 10 bits; with both ways full, 8 of them take an FCT's 4 more.
func TestLargePacketsFillTheLink(t *testing.T) {
	for _, mbps := range []float64{10, 200, 1000} {
		for flows, share := range map[string]float64{"from: n0, to: n2": 8.0 / 10, "from: [n0, n2], to: [n0, n2]": 64.0 / 84} {
			o := play(t, `
network: {rate: %gMbps, generate: {shape: line, size: 3}}
traffic: [{%s, size: 24KiB, at: 30us}]`, mbps, flows).mustPass()
			for _, f := range o.Traffic {
				got := f.Throughput / (mbps * 1e6)
				t.Logf("%g Mbit/s, %s: %.2f%%", mbps, flows, 100*got)
				if math.Abs(got/share-1) > 0.005 {
					t.Errorf("want %.2f%%", 100*share)
				}
			}
		}
	}
}

// An idle wire sends NULLs of 8 bits, so a packet's header waits for the end of
// one. A receiver has a character 2 bits after its end, once parity is checked.
func TestFirstPacketLatencyIsWhatItsBitsAddUpTo(t *testing.T) {
	const bit, cable, router = 10 * spw.Nanosecond, 35 * spw.Nanosecond, 330 * spw.Nanosecond
	for routers := 2; routers <= 5; routers++ {
		const size, start = 40, 100 * spw.Microsecond
		o := playWith(t, nettest.Load(t, `
network: {delay: %s, router_delay: %s, generate: {shape: line, size: %d}}
traffic: [{from: n0, to: n%d, size: %d, at: %s}]`, cable, router, routers, routers-1, size, start), run.Options{Trace: true}).mustPass()
		// The NULLs' phase is set by the last symbol that started the link.
		phase := map[spw.Endpoint]spw.Time{}
		for _, e := range o.at("", spw.SymbolSent) {
			if e.At < start {
				phase[e.Endpoint()] = e.At + map[spw.SymbolKind]spw.Time{spw.NULL: 8, spw.FCT: 4}[e.Symbol().Kind]*e.Span()
			}
		}
		way := []spw.Endpoint{o.at("", spw.PacketSent)[0].Endpoint()}
		for _, e := range o.at("", spw.PacketSwitched) {
			for port := range e.Outputs().All() {
				way = append(way, spw.Endpoint{Device: e.Device, Port: port})
			}
		}
		ready := start
		for _, out := range way {
			leaves := ready + (8*bit-(ready-phase[out])%(8*bit))%(8*bit)
			ready = leaves + 12*bit + cable + router
		}
		want := ready - router + (size*10+4)*bit - start
		if got := o.Traffic[0].Latency.Max; len(way) != routers+1 || got != want.Nanoseconds() {
			t.Errorf("over %d links it takes %v ns; want %s", len(way), got, want)
		}
	}
}

func TestLinkLoadAndBlockedTime(t *testing.T) {
	o := play(t, `
duration: 2ms
network: {nodes: [a, b], links: [a -- b]}
traffic: [{from: a, to: b, size: 7999, at: 100us}]
faults: [{kind: stall, device: b, at: 200us, for: 300us}]`).mustPass()
	// In µs: 8000 characters and EOP one way and their 1000 FCTs back, each
	// beside the 7 FCTs of a start at 10 or at 100 Mbit/s.
	l := o.Links[0]
	for side, want := range []float64{800.04, 40} {
		if extra := l.Load[side]*2000 - want; extra < 0.27 || extra > 2.81 {
			t.Errorf("side %d is busy for %g µs more than %g", side, extra, want)
		}
	}
	// The buffer takes 57 to 64 characters more, and credit takes a moment to return.
	if l.Blocked[0] < 293_600 || l.Blocked[0] > 294_600 || l.Blocked[1] != 0 {
		t.Errorf("blocked for %v ns", l.Blocked)
	}
}

func TestInterruptsCrossABusyOrBlockedNetworkWithinTheBound(t *testing.T) {
	traffic := ""
	for n := range 6 {
		traffic += fmt.Sprintf("- {from: n%d, to: n%d, size: 9KiB, start: 30us, every: asap}\n", n, (n+1)%6)
	}
	const text = `
duration: 600us
network: {generate: {shape: line, size: 6}}
interrupts:
- {id: 0-15, source: n0, handler: n3, every: asap}
- {id: 16-31, source: n4, handler: n1, mean_gap: 100us}
time_codes: {master: n2, every: 50us}
traffic:
%s
%s`
	for _, stalled := range []bool{false, true} {
		faults := ""
		if stalled {
			faults = "faults:\n"
			for n := range 6 {
				faults += fmt.Sprintf("- {kind: stall, device: n%d, at: 50us}\n", n)
			}
		}
		o := play(t, text, traffic, faults) // n5 to n0 fills the way back
		for _, l := range o.Links {
			if stalled && min(l.Blocked[0], l.Blocked[1]) < 500_000 || !stalled && min(l.Load[0], l.Load[1]) < 0.9 {
				t.Errorf("%s has load %v, and is blocked for %v ns", l.Link, l.Load, l.Blocked)
			}
		}
		for _, v := range o.Violations {
			if !stalled || v.Rule != model.Deadlock {
				t.Error(v.Explanation)
			}
		}
		bound, worst := timing.NewPlan(o.sc).Latency.Nanoseconds(), spw.Nanoseconds(0)
		for _, i := range o.Interrupts {
			if worst = max(worst, i.Latency.Max); i.Delivered != i.Sent || i.ID < 16 && i.Sent == 0 {
				t.Errorf("%+v", i)
			}
		}
		if t.Logf("stalled %t: at most %v ns, and the bound is %v", stalled, worst, bound); worst > bound {
			t.Fail()
		}
	}
}

const longPacket = `
network: {rate: 400Mbps, generate: {shape: line, size: 3}}
traffic: [{from: n0, to: n2, size: %d, at: 100us}]`

// allocatedBy is all the bytes that a run of one packet allocates.
func allocatedBy(t testing.TB, size int) uint64 {
	t.Helper()
	sc := nettest.Load(t, longPacket, size)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	r, err := run.Run(t.Context(), sc, run.Options{})
	runtime.ReadMemStats(&after)
	if err != nil || r.Traffic[0].Bytes != spw.Size(size) {
		t.Fatalf("%v, %+v", err, r)
	}
	return after.TotalAlloc - before.TotalAlloc
}

func TestLongPacketIsNeverHeldWhole(t *testing.T) {
	size := int(packetRuns(200_000, 34_000_000))
	short, long := allocatedBy(t, 2000), allocatedBy(t, size)
	if t.Logf("%d bytes are allocated for a packet of 2000, and %d for one of %d", short, long, size); long > short+50_000 {
		t.Fail()
	}
}

func BenchmarkPacketOf34MB(b *testing.B) {
	b.ReportAllocs()
	b.SetBytes(34_000_000)
	for b.Loop() {
		allocatedBy(b, 34_000_000)
	}
}
