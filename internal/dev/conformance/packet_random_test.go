package conformance

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
)

// packetRuns is how many seeds a property gets.
func packetRuns(quick, thorough int) uint64 {
	if nettest.Thorough() {
		return uint64(thorough)
	}
	return uint64(quick)
}

// packetNet draws the text of a connected network with default routes.
type packetNet struct {
	*rand.Rand
	links  [][2]string // the ends, with their ports
	used   map[string]int
	local  [][]int // by router: the ports of its nodes
	home   []int   // by node: its router, and its port there
	socket []int
}

func drawPacketNet(seed uint64, routers, nodes int) *packetNet {
	n := &packetNet{Rand: rand.New(rand.NewPCG(seed, 4)), used: map[string]int{}}
	n.local = make([][]int, 1+n.IntN(routers))
	for r := 1; r < len(n.local); r++ {
		n.join(fmt.Sprint("r", r), n.IntN(r))
	}
	for range n.IntN(2 * len(n.local)) {
		if a, b := n.IntN(len(n.local)), n.IntN(len(n.local)); a != b {
			n.join(fmt.Sprint("r", a), b)
		}
	}
	for k := range 2 + n.IntN(nodes-1) {
		r := n.IntN(len(n.local))
		port := n.join(fmt.Sprint("n", k), r)
		n.home, n.socket, n.local[r] = append(n.home, r), append(n.socket, port), append(n.local[r], port)
		if n.IntN(5) == 0 {
			n.join(fmt.Sprint("n", k), n.IntN(len(n.local)))
		}
	}
	return n
}

func (n *packetNet) join(device string, router int) (port int) {
	name := fmt.Sprint("r", router)
	n.used[device]++
	n.used[name]++
	n.links = append(n.links, [2]string{fmt.Sprint(device, ".", n.used[device]), fmt.Sprint(name, ".", n.used[name])})
	return n.used[name]
}

func (n *packetNet) pick(choices ...string) string { return choices[n.IntN(len(choices))] }

// text writes the network. Two nodes that share an address are reached by paths.
func (n *packetNet) text(routerOptions func(router int) string) string {
	var b strings.Builder
	b.WriteString("network:\n  routers:\n")
	for r := range n.local {
		fmt.Fprintf(&b, "  - {name: r%d, delay: %dns%s}\n", r, n.IntN(4)*150, routerOptions(r))
	}
	b.WriteString("  nodes:\n")
	for k := range n.home {
		fmt.Fprintf(&b, "  - {name: n%d, address: %s}\n", k, n.pick(fmt.Sprint(32+k), fmt.Sprint(32+k), "100"))
	}
	b.WriteString("  links:\n")
	for _, l := range n.links {
		fmt.Fprintf(&b, "  - {between: [%s, %s], rate: [%sMbps, %sMbps], delay: %dns}\n",
			l[0], l[1], n.pick("10", "50", "100", "100"), n.pick("20", "100", "100", "200"), n.IntN(3)*n.IntN(200))
	}
	return b.String()
}

// watchdogsAndMulticast may set a watchdog, and copy a node's packets to a neighbour of it.
func (n *packetNet) watchdogsAndMulticast(router int) (options string) {
	if n.IntN(3) == 0 {
		options = ", watchdog: " + n.pick("900ns", "3us", "15us", "60us")
	}
	for k, home := range n.home {
		if other := n.local[home][n.IntN(len(n.local[home]))]; home == router && other != n.socket[k] && n.IntN(3) == 0 {
			return options + fmt.Sprintf(", routes: {%d: {ports: [%d, %d], mode: multicast, priority: %d}}", 32+k, n.socket[k], other, n.IntN(2))
		}
	}
	return options
}

func (n *packetNet) flow(from int, schedule string) string {
	to := fmt.Sprint("n", (from+1+n.IntN(len(n.home)-1))%len(n.home))
	what := n.pick("size: 0", "size: 1", "size: 20", "size: 150", "size: 400",
		"rmap: read, size: 200", "rmap: write, size: 100", "rmap: write, size: 8, reply: false", "rmap: rmw, size: 4", "")
	if what == "" {
		to, what = fmt.Sprint("r", n.IntN(len(n.local))), "rmap: read, size: 64"
	}
	return fmt.Sprintf("- {from: n%d, to: %s, %s, %s}\n", from, to, what, schedule)
}

func (n *packetNet) fault() string {
	l, side := n.links[n.IntN(len(n.links))], n.IntN(2)
	when := n.pick(fmt.Sprintf("at: %dns", n.IntN(200_000)),
		fmt.Sprintf("when: {code: data, nth: %d}", 1+n.IntN(1+n.IntN(40))), fmt.Sprintf("when: {code: eop, nth: %d}", 1+n.IntN(3)))
	kind := n.pick("parity_error", "parity_error", "disconnect, for: 30us", "disconnect, for: 2us", "disconnect, for: 900ns", "disconnect")
	return fmt.Sprintf("- {kind: %s, link: %s %s %s, %s}\n", kind, l[side], n.pick("->", "--"), l[1-side], when)
}

func playDrawn(t *testing.T, text string) *result.Result {
	t.Helper()
	r, err := run.Run(t.Context(), nettest.Load(t, "%s", text), run.Options{})
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	for _, v := range r.Violations {
		if !ranWithoutFCT(&v) {
			t.Fatalf("%s: %s\n%s", v.Rule, v.Explanation, text)
		}
		mustBeCuredByRev1(t, text)
	}
	for _, f := range r.Traffic {
		if f.Sent != f.Received+f.Errored+f.Lost {
			t.Fatalf("the counts do not add up: %+v\n%s", f, text)
		}
	}
	return r
}

// mustBeCuredByRev1 shows that packets were truly lost by a restart with a full buffer.
// Under Rev.1 they wait instead, though perhaps for good.
func mustBeCuredByRev1(t *testing.T, text string) {
	t.Helper()
	text = strings.Replace(text, "network:\n", "network:\n  standard: rev1\n", 1)
	for _, v := range play(t, "%s", text).Violations {
		if v.Rule != model.Deadlock || !strings.Contains(v.Explanation, "has no room for an FCT") {
			t.Fatalf("%s: %s\n%s", v.Rule, v.Explanation, text)
		}
	}
}

func ranWithoutFCT(v *result.Violation) bool {
	return strings.Contains(v.Explanation, "entered Run without having sent an FCT")
}

func (n *packetNet) deviceFault() string {
	node, router := fmt.Sprint("n", n.IntN(len(n.home))), fmt.Sprint("r", n.IntN(len(n.local)))
	what := n.pick("reset, device: "+node, "reset, device: "+router, "stall, device: "+node, "")
	if what == "" {
		return n.fault()
	}
	when := n.pick(fmt.Sprintf("at: %dns", n.IntN(200_000)), fmt.Sprintf("when: {code: data, nth: %d}", 1+n.IntN(200)))
	return fmt.Sprintf("- {kind: %s, %s, for: %s}\n", what, when, n.pick("100ns", "10us", "80us"))
}

func TestSoundNetworkIsNeverAccusedOverItsPackets(t *testing.T) {
	t.Run("links", func(t *testing.T) { neverAccusedUnder(t, (*packetNet).fault) })
	t.Run("devices", func(t *testing.T) { neverAccusedUnder(t, (*packetNet).deviceFault) })
}

func neverAccusedUnder(t *testing.T, fault func(*packetNet) string) {
	t.Helper()
	var sum result.Traffic
	for seed := range packetRuns(60, 20_000) {
		n := drawPacketNet(seed, 5, 6)
		text := fmt.Sprintf("seed: %d\nduration: 220us\n%straffic:\n", seed, n.text(n.watchdogsAndMulticast))
		for range 1 + n.IntN(6) {
			text += n.flow(n.IntN(len(n.home)), "start: 10us, "+n.pick("every: asap", "every: 30us", "mean_gap: 20us"))
		}
		text += "faults:\n"
		for range 1 + n.IntN(8) {
			text += fault(n)
		}
		for _, f := range playDrawn(t, text).Traffic {
			sum.Received, sum.Errored, sum.Lost = sum.Received+f.Received, sum.Errored+f.Errored, sum.Lost+f.Lost
			sum.Spilled, sum.Stuck, sum.Reordered = sum.Spilled+f.Spilled, sum.Stuck+f.Stuck, sum.Reordered+f.Reordered
		}
	}
	t.Logf("%+v", sum)
	if min(sum.Received, sum.Errored, sum.Lost, sum.Spilled, sum.Stuck, sum.Reordered) == 0 {
		t.Error("some fate met no packet")
	}
}

func TestDefaultRoutesNeverDeadlockUnderFullLoad(t *testing.T) {
	var blocked float64
	for seed := range packetRuns(20, 500) {
		n := drawPacketNet(seed, 10, 14)
		text := fmt.Sprintf("duration: 150us\n%straffic:\n", n.text(func(int) string { return "" }))
		for from := range 3 * len(n.home) {
			text += n.flow(from/3, "start: 25us, every: asap")
		}
		// Packets longer than all the buffers on their way hold the whole of it.
		for from := range n.home {
			text += fmt.Sprintf("- {from: n%d, to: n%d, size: 800, at: 20us}\n", from, (from+len(n.home)/2)%len(n.home))
		}
		r := playDrawn(t, text)
		for _, f := range r.Traffic {
			if f.Received != f.Sent || f.RMAP != nil && f.RMAP.RepliesLost > 0 {
				t.Fatalf("a packet is missing: %+v\n%s", f, text)
			}
		}
		for _, l := range r.Links {
			blocked += float64(l.Blocked[0] + l.Blocked[1])
		}
	}
	if blocked == 0 {
		t.Error("no link was ever blocked")
	}
}
