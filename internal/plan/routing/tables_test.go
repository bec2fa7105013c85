package routing_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/routing"
	"github.com/spwemu/spwemu/internal/spw"
)

// wiring sends headers through the tables as routers would, and keeps the channel
// dependencies in a graph of its own.
type wiring struct {
	t      *testing.T
	n      *model.Network
	tables *routing.Tables
	table  map[spw.DeviceID]*[256]config.Route
	waits  *simple.DirectedGraph
}

func newWiring(t *testing.T, n *model.Network) *wiring {
	w := &wiring{t, n, routing.NewTables(n), map[spw.DeviceID]*[256]config.Route{}, simple.NewDirectedGraph()}
	for d := range n.Devices {
		if n.Devices[d].Router {
			w.table[spw.DeviceID(d)] = w.tables.Table(spw.DeviceID(d), n.Devices[d].Options.Routes)
		}
	}
	return w
}

// send returns the links of one way, and fails unless every way ends at the target.
func (w *wiring) send(from spw.Endpoint, header []byte, to spw.DeviceID, held []model.Attachment) []model.Attachment {
	at := from.Device
	if from.Port != 0 {
		a, ok := w.n.Attachment(from)
		if !ok || len(held) > len(w.n.Links) {
			w.t.Fatalf("a packet for %s is lost at %v", w.n.Name(to), from)
		}
		if len(held) > 0 {
			last := held[len(held)-1]
			w.waits.SetEdge(w.waits.NewEdge(simple.Node(2*int(last.Link)+last.Side), simple.Node(2*int(a.Link)+a.Side)))
		}
		at, held = a.Peer.Device, append(slices.Clip(held), a)
	}
	if !w.n.Devices[at].Router || header[0] == 0 {
		if at != to {
			w.t.Fatalf("a packet for %s reaches %s", w.n.Name(to), w.n.Name(at))
		}
		return held
	}
	if header[0] < 32 {
		return w.send(spw.Endpoint{Device: at, Port: spw.PortNumber(header[0])}, header[1:], to, held)
	}
	var way []model.Attachment
	for port := range w.table[at][header[0]].Ports.All() {
		way = w.send(spw.Endpoint{Device: at, Port: port}, header, to, held)
	}
	if way == nil {
		w.t.Fatalf("%s has no route to %s", w.n.Name(at), w.n.Name(to))
	}
	return way
}

// transfer sends an RMAP read and its reply, and returns the command's links.
func (w *wiring) transfer(from, to spw.DeviceID) []model.Attachment {
	flow := model.Flow{From: from, To: to, RMAP: &config.Transfer{}}
	way, err := w.tables.Way(flow)
	if err != nil {
		w.t.Fatal(err)
	}
	if got := w.tables.Receivers(flow); !slices.Equal(got, []spw.DeviceID{to}) {
		w.t.Fatalf("receivers %v, want %d", got, to)
	}
	w.send(spw.Endpoint{Device: to, Port: way.ReplyPort}, append(way.ReplyPath, byte(w.n.Devices[from].Address)), from, nil)
	return w.send(spw.Endpoint{Device: from, Port: way.Port}, way.Header, to, nil)
}

func (w *wiring) everyPair(each func(from, to spw.DeviceID, links []model.Attachment)) {
	for from := range spw.DeviceID(len(w.n.Devices)) {
		for to := range spw.DeviceID(len(w.n.Devices)) {
			if from != to && !w.n.Devices[from].Router {
				each(from, to, w.transfer(from, to))
			}
		}
	}
	if _, err := topo.Sort(w.waits); err != nil {
		w.t.Fatalf("the channel dependencies have a cycle: %v", err)
	}
}

func cold(n *model.Network, a model.Attachment) bool {
	return slices.ContainsFunc(n.Links[a.Link].Ends[:], func(e spw.Endpoint) bool {
		o := &n.Devices[e.Device].Options
		return o.Off || o.Ports[e.Port].Start == config.Disabled
	})
}

// distance is the fewest links between two devices by links that start, or 0.
func distance(n *model.Network, from, to spw.DeviceID) int {
	depth := map[spw.DeviceID]int{from: 0}
	for queue := []spw.DeviceID{from}; len(queue) > 0; queue = queue[1:] {
		for _, a := range n.Devices[queue[0]].Ports {
			if _, seen := depth[a.Peer.Device]; !seen && !cold(n, a) {
				depth[a.Peer.Device] = depth[queue[0]] + 1
				if n.Devices[a.Peer.Device].Router {
					queue = append(queue, a.Peer.Device)
				}
			}
		}
	}
	return depth[to]
}

func TestDefaultRoutesArriveAndCannotDeadlock(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	var used, shortest int
	for round := range 600 {
		routers := 1 + r.IntN(12)
		n := nettest.Random(r, routers, r.IntN(2*routers), 2+r.IntN(8))
		for d := range n.Devices {
			device := &n.Devices[d]
			if r.IntN(4) == 0 {
				device.Address = 0
			}
			if round%2 == 1 && r.IntN(3) == 0 {
				device.Options.Off = device.Router && r.IntN(3) == 0
				device.Options.Ports = map[spw.PortNumber]config.Port{spw.PortNumber(1 + r.IntN(3)): {Start: config.Disabled}}
			}
		}
		w := newWiring(t, n)
		w.everyPair(func(from, to spw.DeviceID, links []model.Attachment) {
			least := distance(n, from, to)
			if least == 0 {
				return
			}
			used, shortest = used+len(links), shortest+least
			if slices.ContainsFunc(links, func(a model.Attachment) bool { return cold(n, a) }) {
				t.Fatalf("round %d: %s to %s takes a cold link, and need not", round, n.Name(from), n.Name(to))
			}
		})
		if problems := w.tables.Check(nil); problems != nil {
			t.Fatalf("round %d: %+v", round, problems)
		}
	}
	t.Logf("routes are %.2f%% longer than the shortest", 100*float64(used-shortest)/float64(shortest))
}

func TestRoutesAreShortestWhereThatIsSafe(t *testing.T) {
	for _, shape := range []string{"line, size: 6", "tree, size: 15", "star, size: 5", "mesh, size: 4x5", "torus, size: 4x4", "ring, size: 4"} {
		n := &nettest.Load(t, "network: {generate: {shape: %s}}", shape).Network
		newWiring(t, n).everyPair(func(from, to spw.DeviceID, links []model.Attachment) {
			if least := distance(n, from, to); len(links) != least {
				t.Fatalf("%s: %s to %s takes %d links, not %d", shape, n.Name(from), n.Name(to), len(links), least)
			}
		})
	}
}

func TestNodesPastTheLastAddressAreReachedByPath(t *testing.T) {
	n := &nettest.Load(t, "network: {generate: {shape: mesh, size: 50x50}}").Network
	w, from, to := newWiring(t, n), nettest.Find(t, n, "n49"), nettest.Find(t, n, "n2450")
	way, err := w.tables.Way(model.Flow{From: from, To: to})
	if err != nil || way.Left != 0 || len(way.Header) != 99 || len(w.transfer(from, to)) != 100 {
		t.Errorf("%+v, %v; want a path through 99 routers", way, err)
	}
	if _, err := w.tables.Way(model.Flow{From: to, To: from, RMAP: &config.Transfer{}}); err == nil {
		t.Error("a reply path of 99 bytes was accepted")
	}
}

func TestParallelLinksFormAGroup(t *testing.T) {
	n := &nettest.Load(t, `network: {routers: [p, q], nodes: [a, b], links: [a -- p, p -- q, p -- q, q -- b]}`).Network
	own := map[spw.Address]config.Route{32: {}, 99: {Ports: 1 << 3, DeleteHeader: true}}
	table := routing.NewTables(n).Table(nettest.Find(t, n, "p"), own)
	if table[33] != (config.Route{Ports: 1<<2 | 1<<3}) || table[32] != own[32] || table[99] != own[99] {
		t.Errorf("%+v, %+v, %+v", table[32], table[33], table[99])
	}
}

func BenchmarkNewTables(b *testing.B) {
	for _, shape := range []string{"mesh, size: 4x4", "ring, size: 8", "torus, size: 32x32", "torus, size: 70x70"} {
		n := &nettest.Load(b, "network: {generate: {shape: %s}}", shape).Network
		b.Run(shape, func(b *testing.B) {
			for b.Loop() {
				routing.NewTables(n)
			}
		})
	}
}
