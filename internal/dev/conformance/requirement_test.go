package conformance

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/check"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

// boundedPair is one link, on which a byte takes 1us, an EOP 0.4us and a NULL
// 0.8us. It takes the keys of a and of b, the traffic, a bound, and more keys.
const boundedPair = `
duration: 10ms
network: {rate: 10Mbit/s, nodes: [{name: a, %s}, {name: b, %s}], links: [a -- b]}
traffic: [%s]
expect: {traffic: [{flow: f, %s}]}
%s`

// edge is a flow, and the tightest bound that it holds and the loosest that it
// misses, both worked out by hand.
type edge struct {
	name, a, b, traffic, more string
	bound                     model.Bound
	holds, misses             string
	story                     []string
}

const (
	eachMillisecond = "{name: f, from: a, to: b, size: 100, every: 1ms, start: 500us}"
	readEachMs      = "{name: f, from: a, to: b, rmap: read, size: 100, every: 1ms, start: 500us"
	cutForGood      = "faults: [{kind: disconnect, link: a -- b, at: 5ms}]"
)

var edges = []edge{
	{
		// An address, 100 bytes and an EOP, after up to a NULL.
		name: "a packet alone", traffic: eachMillisecond,
		bound: model.MaxLatency, holds: "102.2us", misses: "101.399us", story: []string{"no faster than a -> b carries, at 10Mbit/s"},
	},
	{
		// Another address, 200 bytes and an EOP go first.
		name: "its turn at the source", traffic: "{name: bulk, from: a, to: b, size: 200, at: 500us}, {name: f, from: a, to: b, size: 100, at: 500us}",
		bound: model.MaxLatency, holds: "303.6us", misses: "302.799us", story: []string{"behind bulk (a -> b)"},
	},
	{
		// The one due at 5.5ms waits until the end, and those before it took 102us.
		name: "a dead link", traffic: eachMillisecond, more: cutForGood,
		bound: model.MaxLatency, holds: "4.5ms", misses: "4.499999ms", story: []string{"loses link a -- b, after the disconnect on a -- b"},
	},
	{
		// 101 bytes at 8us each, from when the first has come, after up to a NULL.
		name: "a slow sink", b: "drain: 1Mbit/s", traffic: eachMillisecond,
		bound: model.MaxLatency, holds: "809.8us", misses: "808.999us", story: []string{"b drains, at 1Mbit/s"},
	},
	{
		// Each cut comes in the middle of a packet.
		name: "two cuts", traffic: eachMillisecond,
		more:  "faults: [{kind: disconnect, link: a -- b, at: 1550us, for: 5us}, {kind: disconnect, link: a -- b, at: 3550us, for: 5us}]",
		bound: model.MaxLost, holds: "2", misses: "1", story: []string{"2 of 10 packets", "2 while link a -- b was down, after the disconnect"},
	},
	{
		// Of six in 5us, one leaves and two fit.
		name: "a full queue", a: "queue: 200", traffic: "{name: f, from: a, to: b, size: 100, every: 1us, start: 500us, count: 6}",
		bound: model.MaxLost, holds: "3", misses: "2", story: []string{"no room for a packet in its queue of 200 bytes", "3 dropped"},
	},
	{
		// Five are due after the cut, and the first of them is handed to the port.
		name: "a dead link", traffic: eachMillisecond, more: cutForGood,
		bound: model.MaxUnsent, holds: "4", misses: "3", story: []string{"after the disconnect on a -- b", "its link was down"},
	},
	{
		// 8 packets of 800 bits, from 1ms until 9ms.
		name: "all that is offered", traffic: "{name: f, from: a, to: b, size: 100, every: 1ms, start: 1ms, until: 9ms}",
		bound: model.MinThroughput, holds: "800000bit/s", misses: "800001bit/s", story: []string{"offers too little"},
	},
	{
		// 4 of those 8.
		name: "a dead link", traffic: "{name: f, from: a, to: b, size: 100, every: 1ms, start: 1ms, until: 9ms}",
		more:  "faults: [{kind: disconnect, link: a -- b, at: 4500us}]",
		bound: model.MinThroughput, holds: "400000bit/s", misses: "400001bit/s", story: []string{"after the disconnect on a -- b"},
	},
	{
		// A command of 16 bytes, 50us, and a reply of 113, each with its EOP and up to a NULL.
		name: "a slow target", b: "rmap: {delay: 50us}", traffic: readEachMs + "}",
		bound: model.MaxRoundTrip, holds: "181.4us", misses: "179.799us", story: []string{"takes 50us to answer"},
	},
	{
		// The first try is cut, and the second starts 300us after it.
		name: "a retry", traffic: readEachMs + ", timeout: 300us, retries: 1}", more: "faults: [{kind: disconnect, link: a -- b, at: 1505us, for: 5us}]",
		bound: model.MaxRoundTrip, holds: "431.8us", misses: "429.799us", story: []string{"after the disconnect", "no reply to try 1 of 2 in 300us", "sends try 2"},
	},
	{
		name: "the wrong key", b: "rmap: {key: 5}", traffic: readEachMs + "}",
		bound: model.MaxFailed, holds: "10", misses: "9", story: []string{"invalid_key: its key is 0, and the target's is 5", "10 refused with invalid_key"},
	},
	{
		// Each of three commands has two tries, and counts once.
		name: "a target that is too slow", b: "rmap: {delay: 400us}", traffic: readEachMs + ", count: 3, timeout: 300us, retries: 1}",
		bound: model.MaxFailed, holds: "3", misses: "2", story: []string{"takes 400us to answer", "no reply to try 2 of 2"},
	},
}

func (e *edge) play(t *testing.T, limit string) *outcome {
	t.Helper()
	return play(t, boundedPair, e.a, e.b, e.traffic, fmt.Sprintf("%s: %s", e.bound, limit), e.more)
}

func TestEachBoundOnBothSidesOfItsEdge(t *testing.T) {
	for _, e := range edges {
		t.Run(fmt.Sprintf("%s with %s", e.bound, e.name), func(t *testing.T) {
			held, missed := e.play(t, e.holds), e.play(t, e.misses)
			if q := held.Requirements[0]; held.Verdict != result.Pass || q.Verdict != result.Pass || *q.Margin < 0 {
				t.Errorf("%s does not hold:\n%s", e.holds, summaryOf(held))
			}
			if q := missed.Requirements[0]; missed.Verdict != result.Fail || q.Verdict != result.Fail || *q.Margin >= 0 || len(missed.Violations) != 1 {
				t.Fatalf("%s is not missed:\n%s", e.misses, summaryOf(missed))
			}
			missed.tells(e.bound, e.story...)
			if held.Digest != missed.Digest {
				t.Error("a bound has changed the run")
			}
		})
	}
}

func summaryOf(o *outcome) string {
	var b strings.Builder
	o.Print(&b)
	return b.String()
}

// tells fails the test unless some miss of a bound is told in all these words.
func (o *outcome) tells(bound model.Bound, words ...string) {
	o.t.Helper()
	for _, v := range o.Violations {
		if v.Rule == model.Late && v.Bound == bound && !slices.ContainsFunc(words, func(w string) bool { return !strings.Contains(v.Explanation, w) }) {
			o.t.Log(v.Explanation)
			return
		}
	}
	o.t.Errorf("no miss of %s says %q:\n%s", bound, words, summaryOf(o))
}

func TestBoundWithNothingToJudgeIsInconclusive(t *testing.T) {
	for _, bound := range []string{"max_latency: 1ms", "max_lost: 0", "max_unsent: 0", "min_throughput: 1bit/s", "max_round_trip: 1ms", "max_failed: 0"} {
		o := play(t, boundedPair, "", "", "{name: f, from: a, to: b, rmap: read, size: 4, every: 1ms, start: 20ms}", bound, "")
		if q := o.Requirements[0]; o.Verdict != result.Inconclusive || q.Verdict != result.Inconclusive || q.Measured != nil {
			t.Errorf("%s:\n%s", bound, summaryOf(o))
		}
	}
}

func TestFiguresOfAFlowWhoseLinkDies(t *testing.T) {
	// Packets are due each 100us from 100us. 4 arrive, and 95 wait: from 9.5ms down to 100us.
	o := play(t, boundedPair, "", "", "{name: f, from: a, to: b, size: 10, every: 100us, start: 100us}", "max_unsent: 100",
		"faults: [{kind: disconnect, link: a -- b, at: 450us}]")
	f := o.Traffic[0]
	if want := 4 * 80 / 9.9e-3; f.Due != 99 || f.Received != 4 || f.Unsent != 94 || f.Delivered < want-1e-6 || f.Delivered > want+1e-6 {
		t.Errorf("%+v", f)
	}
	// The mean is (4 * 12us + 95 * 4.8ms) / 99.
	if e := f.EndToEnd; e.Max != 9.5e6 || e.Min > 12.2e3 || e.Mean < 4.606e6 || e.Mean > 4.607e6 || f.Latency.Max > 12.2e3 {
		t.Errorf("%+v", f)
	}
}

func TestRetriedCommandCountsOnce(t *testing.T) {
	// Every reply is late, so the target carries each of three writes out three times.
	o := play(t, boundedPair, "", "rmap: {delay: 400us}",
		"{name: f, from: a, to: b, rmap: write, size: 100, every: 2ms, count: 3, timeout: 300us, retries: 2}", "max_latency: 200us", "")
	if f := o.Traffic[0]; o.Verdict != result.Pass || f.Due != 3 || f.Sent != 9 || f.Bytes != 300 || f.RMAP.Retried != 6 || f.RMAP.TimedOut != 9 || f.RMAP.Failed != 3 {
		t.Errorf("%+v %+v\n%s", f, f.RMAP, summaryOf(o))
	}
}

func TestDrawnSizesAreCountedAsTheyArrive(t *testing.T) {
	o := play(t, `
network: {routers: [r], nodes: [a, b], links: [a -- r, r -- b]}
traffic: [{from: a, to: b, size: 1..200, every: 30us}]`)
	var bytes spw.Size
	for _, e := range o.at("b", spw.PacketReceived) {
		bytes += e.Bytes()
	}
	f, r := o.Traffic[0], o.Routers[0]
	if f.Bytes != bytes || bytes <= spw.Size(f.Received) || r.Bytes != bytes || r.Packets != f.Received || r.Throughput != 8*float64(bytes)/o.sc.Duration.Seconds() {
		t.Errorf("%d bytes arrived: %+v, %+v", bytes, f, r)
	}
}

func TestOnlyFailsWhatIsNotListed(t *testing.T) {
	const text = `
network: {routers: [r], nodes: [a, b, c], links: [a -- r, r -- b, r -- c]}
traffic: [{from: a, to: b, size: 4KiB, at: 100us}, {name: f, from: b, to: c, size: 100, at: 100us}]
faults: [{kind: stall, device: b}]
expect: {violations: [%s], only: %t, traffic: [{flow: f, max_latency: 1ns}]}`
	for _, c := range []struct {
		listed string
		only   bool
		want   result.Verdict
	}{{"deadlock", false, result.Pass}, {"deadlock", true, result.Fail}, {"deadlock, late", true, result.Pass}} {
		if o := play(t, text, c.listed, c.only); o.Verdict != c.want {
			t.Errorf("%+v:\n%s", c, summaryOf(o))
		}
	}
}

// heapWatch measures the heap once, near the end of a run, while the checker is alive.
type heapWatch struct {
	at    spw.Time
	bytes uint64
}

func (w *heapWatch) Observe(events []spw.Event) {
	if n := len(events); w.bytes == 0 && n > 0 && events[n-1].At >= w.at {
		var m runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&m)
		w.bytes = m.HeapAlloc
	}
}

// BenchmarkOverloadedRequirements reports the live heap of a run that is a hundred times
// as long as another, as a ratio. Every flow is offered far more than it can send.
func BenchmarkOverloadedRequirements(b *testing.B) {
	heap := func(duration spw.Time) float64 {
		sc := nettest.Load(b, `
duration: %s
network: {rate: 10Mbit/s, routers: [r], nodes: [a, {name: b, queue: 4KiB}, c], links: [a -- r, b -- r, c -- r]}
traffic:
  - {from: [a, b], to: c, size: 16..64, every: 10us}
  - {from: c, to: a, rmap: read, size: 16, every: 10us, timeout: 60us, retries: 2}
expect: {traffic: [{max_latency: 1ms, max_lost: 0, max_unsent: 0, min_throughput: 9Mbit/s, max_round_trip: 1ms, max_failed: 0}]}`, duration)
		w := &heapWatch{at: duration * 9 / 10}
		if r, err := run.Run(b.Context(), sc, run.Options{Observers: []spw.Observer{w}}); err != nil || r.Verdict != result.Fail || w.bytes == 0 {
			b.Fatal(r, err)
		}
		return float64(w.bytes)
	}
	for b.Loop() {
		short := heap(100 * spw.Millisecond)
		b.ReportMetric(heap(10*spw.Second)/short, "long/short")
		b.ReportMetric(short, "short-B")
	}
}

func TestMissesAreToldInMidRun(t *testing.T) {
	o := play(t, boundedPair, "", "", eachMillisecond, "max_latency: 1ms, max_lost: 0",
		"faults: [{kind: disconnect, link: a -- b, at: 1500.1us, for: 5us}, {kind: disconnect, link: a -- b, at: 5ms}]")
	c, waits := check.New(o.sc, timing.NewPlan(o.sc)), []spw.Event(nil)
	for i, e := range o.events {
		if e.Kind == spw.PacketsLeftWaiting {
			waits = append(waits, e)
		} else {
			c.Observe(o.events[i : i+1])
		}
	}
	var missed []model.Bound
	for _, v := range c.SoFar(10*spw.Millisecond, waits) {
		missed = append(missed, v.Missed.Bound)
	}
	if !slices.Equal(missed, []model.Bound{model.MaxLost, model.MaxLatency}) || len(c.Violations()) > 0 {
		t.Errorf("so far %v, and the checker keeps %+v", missed, c.Violations())
	}
}
