package conformance

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

func TestAutoTimingHoldsOnRandomNetworks(t *testing.T) {
	networks := 100
	if nettest.Thorough() {
		networks = 2000
	}
	var nearest float64
	var delivered, lost, timedOut int64
	for seed := range networks {
		text := drawLoadedNetwork(t, rand.New(rand.NewPCG(uint64(seed), 3)))
		sc := nettest.Load(t, "%s", text)
		r, err := run.Run(t.Context(), sc, run.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if r.Verdict == result.Fail {
			r.Print(t.Output())
			t.Fatalf("network %d fails:\n%s", seed, text)
		}
		plan := timing.NewPlan(sc)
		for _, in := range r.Interrupts {
			bound := plan.LatencyOf(in.ID).Nanoseconds()
			if in.Latency.Max > bound {
				t.Fatalf("network %d: interrupt %d took %v ns, and its bound is %v ns:\n%s", seed, in.ID, in.Latency.Max, bound, text)
			}
			nearest = max(nearest, in.Latency.Max/bound)
			delivered, lost, timedOut = delivered+in.Delivered, lost+in.Lost, timedOut+in.TimedOut
		}
	}
	t.Logf("%d networks: %d deliveries, %d losses, %d timeouts; the worst latency was %.1f%% of its bound", networks, delivered, lost, timedOut, 100*nearest)
	if lost == 0 || timedOut == 0 || nearest < 0.5 {
		t.Error("the load was too light to try the bound")
	}
}

// loadedNetwork writes a random scenario in which every time is auto.
type loadedNetwork struct {
	*rand.Rand
	strings.Builder
	nodes int
	links []string // as faults name them
}

func (n *loadedNetwork) line(format string, args ...any) { fmt.Fprintf(n, format+"\n", args...) }
func (n *loadedNetwork) oneOf(words ...string) string    { return words[n.IntN(len(words))] }

func drawLoadedNetwork(t *testing.T, r *rand.Rand) string {
	n := &loadedNetwork{Rand: r, nodes: 2 + r.IntN(6)}
	n.network(1 + r.IntN(8))
	n.line("timing: {isr_change: %s}", n.oneOf("off", "off", "auto"))
	n.line("time_codes: {master: %s, %s: %dus}", n.oneOf("n0", "r0"), n.oneOf("every", "mean_gap"), 30+r.IntN(300))
	n.interrupts([]int{1, 2, 1 + r.IntN(32), 32}[r.IntN(4)])

	// Long enough for a few raises to time out, and many more to be served.
	duration := 100*spw.Microsecond + 3*timing.NewPlan(nettest.Load(t, "%s", n.String())).Longest
	// A silence too short to be noticed only takes bits away, which is noise.
	const noticed = 2 * spw.Microsecond
	n.line("duration: %s\nfaults:", duration)
	for range 1 + r.IntN(8) {
		link, at := n.oneOf(n.links...), spw.Time(r.Int64N(int64(duration)))
		switch r.IntN(4) {
		case 0:
			n.line("  - {kind: parity_error, link: %s, at: %s}", link, at)
		case 1:
			n.line("  - {kind: parity_error, link: %s, when: {code: %s, nth: %d}}", link, n.oneOf("interrupt", "ack"), 1+r.IntN(3))
		case 2:
			n.line("  - {kind: disconnect, link: %s, at: %s, for: %s}", link, at, noticed+spw.Time(r.Int64N(int64(duration>>r.IntN(12)))))
		default:
			n.line("  - {kind: disconnect, link: %s, at: %s}", link, at)
		}
	}
	return n.String()
}

func (n *loadedNetwork) network(routers int) {
	net := nettest.Random(n.Rand, routers, n.IntN(routers+1), n.nodes)
	n.line("network:\n  routers:")
	for d, device := range net.Devices {
		own := fmt.Sprintf("delay: %s, guard_edges: %s", device.Delay, n.oneOf("true", "false"))
		if d == routers {
			n.line("  nodes:")
		}
		if !device.Router {
			own = fmt.Sprintf("isr: %s, ack_on_timeout: %s", n.oneOf("shared", "per_link"), n.oneOf("false", "false", "true"))
		}
		n.line("    - {name: %s, %s, code_order: %s, code_priority: %s}",
			device.Name, own, n.oneOf("fifo", "round_robin", "lowest_id"), n.oneOf("acks", "interrupts"))
	}
	n.line("  links:")
	for _, l := range net.Links {
		end := func(side int) string { return fmt.Sprintf("%s.%d", net.Name(l.Ends[side].Device), l.Ends[side].Port) }
		n.line("    - {between: [%s, %s], rate: [%s, %s], delay: %s}", end(0), end(1), l.Rates[0], l.Rates[1], l.Delay)
		n.links = append(n.links, end(0)+" -- "+end(1), end(0)+" -> "+end(1), end(1)+" -> "+end(0))
	}
}

// interrupts all start together, and mostly come again as soon as they may.
func (n *loadedNetwork) interrupts(ids int) {
	n.line("interrupts:")
	order, sameEnds := n.Perm(n.nodes), n.IntN(3) == 0
	for id := range ids {
		if !sameEnds {
			order = n.Perm(n.nodes)
		}
		mode, source, handler := n.oneOf("ack", "ack", "unack"), fmt.Sprint("n", order[0]), fmt.Sprint("n", order[1])
		switch {
		case n.nodes == 2 || n.IntN(3) > 0:
		case mode == "unack" && n.IntN(2) == 0:
			source += fmt.Sprint(", n", order[2])
		default:
			handler += fmt.Sprint(", n", order[2])
		}
		schedule := n.oneOf("every: asap", "every: asap", "every: 1ms", "mean_gap: 500us")
		if mode == "unack" && n.IntN(4) == 0 {
			schedule = "every: asap, timing: {node_timeout: off}"
		}
		n.line("  - {id: %d, mode: %s, source: [%s], handler: [%s], %s}", id, mode, source, handler, schedule)
	}
}
