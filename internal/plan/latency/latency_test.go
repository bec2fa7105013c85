package latency_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/latency"
	"github.com/spwemu/spwemu/internal/plan/routing"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

func analyze(sc *model.Scenario) latency.Analysis {
	return latency.Analyze(sc, timing.NewPlan(sc), routing.NewTables(&sc.Network))
}

func boundAndRun(t *testing.T, text string) (latency.Analysis, *result.Result) {
	t.Helper()
	sc := nettest.Load(t, "%s", text)
	r, err := run.Run(t.Context(), sc, run.Options{})
	if err != nil {
		t.Fatalf("%v:\n%s", err, text)
	}
	return analyze(sc), r
}

func TestTheBoundIsCloseOnASaturatedStar(t *testing.T) {
	for _, senders := range []int{2, 3, 8, 30} {
		for _, size := range []int{32, 62, 64, 256, 4096} {
			var from []string
			for i := range senders {
				from = append(from, fmt.Sprint("n", i+1))
			}
			bounds, r := boundAndRun(t, fmt.Sprintf("duration: %dus\nnetwork: {generate: {shape: star, size: %d}}\ntraffic: [{from: [%s], to: n0, size: %d, every: asap}]",
				100+senders*(size+200)/3, senders+1, strings.Join(from, ", "), size))
			var worst, bound float64
			for i, flow := range r.Traffic {
				worst, bound = max(worst, flow.Latency.Max), max(bound, bounds.Flows[i].Latency.Time.Nanoseconds())
			}
			t.Logf("%2d senders of %4d bytes: %.3f", senders, size, bound/worst)
			if bound < worst || bound > 1.15*worst {
				t.Errorf("%d senders of %d bytes: the bound is %v ns, and the worst latency %v ns", senders, size, bound, worst)
			}
		}
	}
}

// On an idle path a packet of 1000 bytes takes, by docs/packets.md, 10,004 bits
// after its header, 20 bits at most for each link, and 200 ns for each router.
func TestALonePacketIsBoundByItsOwnTime(t *testing.T) {
	sc := nettest.Load(t, "network: {generate: {shape: line, size: 3}}\ntraffic: [{from: n0, to: n2, size: 1000, every: 200us}]")
	const byHand = (10004+4*20)*10*spw.Nanosecond + 3*200*spw.Nanosecond
	if f := analyze(sc).Flows[0]; f.Latency.Time < byHand || f.Latency.Time > byHand+byHand/100 || f.EndToEnd != f.Latency {
		t.Errorf("%+v, and by hand %s", f, byHand)
	}
}

// An input's turn goes by its last grant of any output. So once b has sent
// elsewhere, it waits for the packet that a has on the way and for a's next.
func TestAnInputThatWasServedElsewhereWaitsTwice(t *testing.T) {
	bounds, r := boundAndRun(t, `
network: {routers: [r], nodes: [a, b, c], links: [a -- r, b -- r, c -- r]}
traffic:
  - {from: b, to: c, size: 80, at: 102us}
  - {from: b, to: a, size: 80, at: 101us}
  - {from: a, to: c, size: 1000, every: asap}`)
	if took, bound := r.Traffic[0].Latency.Max, bounds.Flows[0].Latency.Time.Nanoseconds(); took < 195_000 || took > bound || bound > 1.2*took {
		t.Errorf("it took %v ns, and the bound is %v ns", took, bound)
	}
}

// Each of the tiny packets in a's buffer waits for a long one of b.
func TestShortPacketsAheadEachWaitTheirTurn(t *testing.T) {
	bounds, r := boundAndRun(t, `
duration: 5ms
network: {routers: [r], nodes: [a, b, c], links: [a -- r, b -- r, c -- r]}
traffic: [{from: a, to: c, size: 2, every: asap}, {from: b, to: c, size: 1000, every: asap}]`)
	if took, bound := r.Traffic[0].Latency.Max, bounds.Flows[0].Latency.Time.Nanoseconds(); took < 1_600_000 || took > bound || bound > 1.05*took {
		t.Errorf("it took %v ns, and the bound is %v ns", took, bound)
	}
}

// A port that sends replies without end gives its flows no bound on their wait
// there, and so none on how many of their packets are under way.
func TestAFlowFillsTheBufferOfAPortThatAlsoReplies(t *testing.T) {
	bounds, r := boundAndRun(t, `
network: {routers: [r], nodes: [a, b, c], links: [a -- r, b -- r, {between: [r, c], rate: 2Mbit/s}]}
traffic: [{from: b, to: c, size: 1, every: asap}, {from: a, to: b, size: 200, rmap: write, every: asap}]`)
	if broken := brokenBound(bounds, r); broken != "" || r.Traffic[0].Latency.Max < 250_000 {
		t.Error(broken, r.Traffic[0].Latency)
	}
}

func TestAFlowWithNoBoundSaysWhy(t *testing.T) {
	const asap = "traffic: [{from: a, to: c, size: 100, every: asap}, {from: b, to: c, size: 100, every: asap, address: 40}]"
	for _, c := range []struct{ router, node, rest, why string }{
		{"routes: {40: 3}", "", asap, ""},
		{"routes: {40: {ports: 3, priority: high}}", "", asap, "a higher priority from b -> r can keep r -> c"},
		{"routes: {40: {ports: 3, priority: high}}", "", strings.ReplaceAll(asap, "asap", "100us"), ""},
		{"routes: {40: {ports: [1, 3], mode: multicast}}", "", asap, "r multicasts packets from b"},
		{"routes: {40: 3}", "power: off", asap, "r -- c, which never starts"},
		{"routes: {40: 3}", "attach: {listen: 0}", asap, "c is attached"},
		{"routes: {40: 3, 34: []}", "", asap, "r has no route"},
		{"routes: {40: 3}", "", asap + "\nchanges: [{at: 200us, device: r, set: {routes: {40: 1}}}]", "the change at 200us alters"},
		{"routes: {40: 3}", "", asap + "\nchanges: [{when: {link: b -- r}, device: r, set: {routes: {40: 1}}}]", ""},
		{"routes: {40: 3}", "", asap + "\ntime_codes: {master: a, every: 140ns}", "time-codes can fill"},
		{"routes: {40: 3}", "", asap + "\ninterrupts: [{id: 1, source: a, handler: b, every: 9us}]\ntiming: {handler_delay: 0}", "handler_delay is too short"},
		{"", "", "traffic: [{from: a, to: r, rmap: write, size: 4, at: 100us}]", "a writes to the registers of r"},
		{"", "rmap: {delay: 1ms}", "traffic: [{from: a, to: c, rmap: read, size: 4, every: asap, timeout: 5us}]", "c may come to owe 64 RMAP replies"},
	} {
		sc := nettest.Load(t, "network: {routers: [{name: r, %s}], nodes: [a, b, {name: c, %s}], links: [a -- r, b -- r, r -- c]}\n%s", c.router, c.node, c.rest)
		if b := analyze(sc).Flows[0].Latency; !strings.Contains(b.Why, c.why) || (b.Time == spw.Never) != (c.why != "") {
			t.Errorf("%+v: %+v", c, b)
		}
	}
}

// An FCT at 2 Mbit/s takes longer than the 8 characters that it lets come.
func TestFCTsCanFillASlowWire(t *testing.T) {
	bounds, r := boundAndRun(t, `
network: {nodes: [a, b], links: [{between: [a, b], rate: [2Mbit/s, 100Mbit/s]}]}
traffic: [{from: a, to: b, size: 1, at: 200us}, {from: b, to: a, size: 1000, every: asap}]`)
	if took, why := r.Traffic[0].Latency.Max, bounds.Flows[0].Latency.Why; took < 800_000 || !strings.Contains(why, "FCTs") {
		t.Errorf("it took %v ns, and has no bound because %q", took, why)
	}

	// One packet draws 126 FCTs of 2 us each.
	bounds, r = boundAndRun(t, `
network: {nodes: [a, b], links: [{between: [a, b], rate: [2Mbit/s, 100Mbit/s]}]}
traffic: [{from: a, to: b, size: 1, at: 101us}, {from: b, to: a, size: 1000, every: 700us}]`)
	if took, bound := r.Traffic[0].Latency.Max, bounds.Flows[0].Latency.Time.Nanoseconds(); took < 250_000 || took > bound || bound > 3*took {
		t.Errorf("it took %v ns, and the bound is %v ns", took, bound)
	}
}

func TestOfferedLoadIsWhatARunShows(t *testing.T) {
	bounds, r := boundAndRun(t, `
duration: 64ms
network: {routers: [r], nodes: [a, b, c], links: [a -- r, b -- r, {between: [c, r], rate: 20Mbit/s}]}
time_codes: {master: a, every: 20us}
interrupts: [{id: 1, source: c, handler: a, every: 100us}]
traffic:
  - {from: a, to: b, size: 5, path: [2], every: 20us}
  - {from: a, to: c, rmap: read, size: 50, on_interrupt: 1}
  - {from: b, to: c, rmap: write, size: 20, on_time_code: [0, 16, 32, 48]}`)
	for i, wire := range bounds.Wires {
		if offered, seen := wire.Share(), r.Links[i/2].Load[i%2]; math.Abs(offered-seen) > 0.01*seen {
			t.Errorf("wire %d of %s is offered %.5f, and carries %.5f", i%2, r.Links[i/2].Link, offered, seen)
		}
	}
}

func BenchmarkAnalyzeManyFlows(b *testing.B) {
	for _, side := range []int{8, 16} {
		var nodes []string
		for i := range side * side {
			nodes = append(nodes, fmt.Sprint("n", i))
		}
		sc := nettest.Load(b, "network: {generate: {shape: mesh, size: %dx%[1]d}}\ntraffic: [{from: [%s], to: [%[2]s], size: 64, every: 100us}]", side, strings.Join(nodes, ", "))
		b.Run(fmt.Sprint(len(sc.Traffic), " flows"), func(b *testing.B) {
			for b.Loop() {
				analyze(sc)
			}
		})
	}
}

// The reply waits for the long packet that holds its output, on the slow link or the quick one.
func TestAFlightRoutersReplyCompetesForItsOutput(t *testing.T) {
	for _, links := range []string{"b -- r", "{between: b -- r, rate: 10Mbit/s}, b -- r"} {
		bounds, r := boundAndRun(t, `
network: {model: gr718b, routers: [r], nodes: [a, b], links: [a -- r, `+links+`]}
traffic: [{from: a, to: b, size: 1000, every: asap}, {from: b, to: r, rmap: read, size: 4, every: asap, failover: true}]`)
		if broken := brokenBound(bounds, r); broken != "" || bounds.Flows[1].Answer.Why != "" || r.Traffic[1].RMAP.Replies == 0 {
			t.Errorf("with %s: %s %+v", links, broken, bounds.Flows[1])
		}
	}
}
