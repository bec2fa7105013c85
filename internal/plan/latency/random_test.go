package latency_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/plan/latency"
	"github.com/spwemu/spwemu/internal/spw"
)

func TestNoPacketOutlastsItsBoundOnRandomNetworks(t *testing.T) {
	networks := 100
	if nettest.Thorough() {
		networks = 2000
	}
	var nearest float64
	var whole int
	var packets int64
	for seed := range networks {
		text := drawNetwork(rand.New(rand.NewPCG(uint64(seed), 14)))
		bounds, r := boundAndRun(t, text)
		if !slices.ContainsFunc(bounds.Flows, func(f latency.Flow) bool { return f.Latency.Time == spw.Never }) {
			whole++
		}
		for i, flow := range r.Traffic {
			nearest, packets = max(nearest, flow.Latency.Max/bounds.Flows[i].Latency.Time.Nanoseconds()), packets+flow.Received
		}
		if broken := brokenBound(bounds, r); broken != "" {
			t.Errorf("network %d: %s:\n%s", seed, broken, text)
		}
	}
	t.Logf("%d of %d networks have a bound for every flow; the worst of %d packets took %.1f%% of its bound", whole, networks, packets, 100*nearest)
	if 5*whole < 4*networks {
		t.Error("fewer than four in five have every bound")
	}
	if nearest < 0.8 {
		t.Error("the load was too light to try the bound")
	}
}

func brokenBound(bounds latency.Analysis, r *result.Result) string {
	spills := slices.ContainsFunc(bounds.Stalls, func(s latency.Stall) bool { return s.Watchdog <= s.Most.Time })
	for i, flow := range r.Traffic {
		bound := bounds.Flows[i]
		switch {
		case flow.Latency.Max > bound.Latency.Time.Nanoseconds():
			return fmt.Sprintf("flow %d took %v ns, and its bound is %v", i, flow.Latency.Max, bound.Latency.Time)
		case flow.EndToEnd.Max > bound.EndToEnd.Time.Nanoseconds():
			return fmt.Sprintf("flow %d took %v ns from when it was due, and its bound is %v", i, flow.EndToEnd.Max, bound.EndToEnd.Time)
		case flow.RMAP != nil && flow.RMAP.RoundTrip.Max > bound.Answer.Time.Nanoseconds():
			return fmt.Sprintf("flow %d had a reply after %v ns, and its bound is %v", i, flow.RMAP.RoundTrip.Max, bound.Answer.Time)
		case flow.Stuck > 0 && bound.Latency.Time != spw.Never:
			return fmt.Sprintf("flow %d is stuck, and has a bound", i)
		case flow.Spilled > 0 && !spills:
			return fmt.Sprintf("flow %d is spilled by a watchdog that is long enough", i)
		}
	}
	return ""
}

// drawing writes a random scenario that is hard on the bound: its flows start
// together, most of them saturate, and many share a receiver.
type drawing struct {
	*rand.Rand
	strings.Builder
	routers, nodes int
	rates          []int
	model          string
	hears          []string // the keys by which a node's packets may follow a code
}

func (d *drawing) line(format string, args ...any) { fmt.Fprintf(d, format+"\n", args...) }

func pick[T any](d *drawing, among ...T) T { return among[d.IntN(len(among))] }

// rarely is the text one time in so many.
func (d *drawing) rarely(odds int, format string, args ...any) string {
	if d.IntN(odds) > 0 {
		return ""
	}
	return fmt.Sprintf(format, args...)
}

func drawNetwork(r *rand.Rand) string {
	d := &drawing{Rand: r, nodes: 2 + r.IntN(6)}
	d.routers = pick(d, 1, 1, 2, 2, 3, 4, 6)
	d.rates = pick(d, []int{100}, []int{10, 100, 200}, []int{50, 100, 400, 1000}, []int{2, 10, 25, 100, 200})
	d.line("seed: %d\nduration: %dus", r.Uint32(), pick(d, 400, 1000, 2500))
	if len(d.rates) <= 3 { // it divides one clock for all
		d.model = d.rarely(6, "\n  model: gr718b")
	}
	d.network()
	d.codes()
	d.traffic()
	return d.String()
}

func (d *drawing) network() {
	d.line("network:\n  router_delay: %dns%s\n  routers:", pick(d, 0, 200, 200, 1500, 8000), d.rarely(8, "\n  link_timers: drawn")+d.rarely(8, "\n  standard: rev1")+d.model)
	for i := range d.routers {
		priority := d.rarely(12, ", routes: {32: {ports: 1, priority: high}}")
		d.line("  - {name: r%d%s%s}", i, d.rarely(10, ", watchdog: %dus", 5+d.IntN(200)), map[bool]string{true: priority}[i == 0])
	}
	d.line("  nodes:")
	for i := range d.nodes {
		d.line("  - {name: n%d%s%s}", i, d.rarely(10, ", drain: %dMbit/s", pick(d, 5, 30, 90)), d.rarely(10, ", rmap: {delay: 20us}"))
	}
	d.line("  links:")
	for i := range d.nodes {
		router := d.IntN(d.routers) * min(i, 1)
		d.link(fmt.Sprint("n", i), router)
	}
	if d.IntN(4) == 0 {
		d.link("n1", d.IntN(d.routers))
	}
	shape := d.IntN(4) // a line, a tree, a ring, or a tree with more links, which may be parallel
	for i := 1; i < d.routers; i++ {
		d.link(fmt.Sprint("r", i), []int{i - 1, d.IntN(i)}[shape%2])
	}
	for extra := 0; d.routers > 1 && extra < shape-1; extra++ {
		d.link(fmt.Sprint("r", d.routers-1), d.IntN(d.routers-1)*(shape-2))
	}
}

func (d *drawing) link(from string, router int) {
	out := pick(d, d.rates...)
	back := pick(d, out, out, out, pick(d, d.rates...))
	d.line("  - {between: [%s, r%d], rate: [%dMbit/s, %dMbit/s], delay: %dns}", from, router, out, back, pick(d, 0, 0, 5, 50, 400, 3000))
}

func (d *drawing) codes() {
	d.hears = make([]string, d.nodes)
	if d.IntN(2) == 0 {
		d.hears[1] = "on_time_code: " + pick(d, "[1, 2]", "[1, 3, 5, 7]", "0-63")
		d.line("time_codes: {master: n0, every: %dus}", 60+d.IntN(400))
	}
	if d.IntN(2) == 0 {
		return
	}
	if d.model == "" && d.IntN(5) == 0 {
		d.line("signalling: %s", pick(d, "multicast", "flags", "back_to_back", "code_nchar_code", "packet", "virtual"))
	}
	d.line("interrupts:")
	for id := range pick(d, 1, 2, 4, 16) {
		source := d.IntN(d.nodes)
		handler := (source + 1 + d.IntN(d.nodes-1)) % d.nodes
		d.hears[handler] = fmt.Sprint("on_interrupt: ", id)
		d.line("- {id: %d, source: n%d, handler: n%d, mode: %s, %s}", id, source, handler,
			pick(d, "ack", "ack", "unack"), pick(d, "every: asap", "every: 50us", "mean_gap: 30us"))
	}
}

func (d *drawing) traffic() {
	d.line("traffic:")
	sink, start := d.IntN(d.nodes), pick(d, 0, 100, 100)
	sizes := pick(d, []int{0, 1, 2, 5}, []int{1, 3, 1000}, []int{14, 30, 62, 64, 70, 130}, []int{1, 8, 40, 200, 2000}, []int{300, 1024})
	schedules := pick(d, []string{"every: asap"}, []string{"every: asap", "every: asap", "every: 20us", "mean_gap: 40us"},
		[]string{"every: asap", "every: 20us", "count: 1"}, []string{"every: 150us", "every: 700us", "count: 1", "count: 3"})
	for range 1 + d.IntN(pick(d, 3, 3*d.nodes, 3*d.nodes)) {
		to := pick(d, sink, d.IntN(d.nodes))
		from, target := (to+1+d.IntN(d.nodes-1))%d.nodes, fmt.Sprint("n", to)
		size := fmt.Sprint(pick(d, sizes...), d.rarely(8, "..2000"))
		kind := d.rarely(5, ", rmap: %s", pick(d, "read", "write", "write, reply: false", "read, timeout: 100us, retries: 1"))
		if d.IntN(30) == 0 {
			target, size, kind = fmt.Sprint("r", d.IntN(d.routers)), "4", ", rmap: read"
		}
		if d.routers == 1 && from != 1 && target[0] == 'n' {
			kind += d.rarely(3, ", path: [%d]", to+1)
		}
		if from == 1 {
			kind += d.rarely(2, ", failover: true")
		}
		when := fmt.Sprintf("%s, start: %dns", pick(d, schedules...), 1000*start+pick(d, 0, 0, d.IntN(300), d.IntN(30000)))
		if d.hears[from] != "" && d.IntN(4) == 0 {
			when = d.hears[from]
		}
		d.line("- {from: n%d, to: %s, size: %s%s, %s}", from, target, size, kind, when)
	}
}
