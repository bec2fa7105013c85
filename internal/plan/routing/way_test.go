package routing_test

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph/topo"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/routing"
	"github.com/spwemu/spwemu/internal/spw"
)

func TestWays(t *testing.T) {
	const text = `
network:
  routers:
    - {name: p, routes: {100: {ports: 2, delete_header: true}, 101: {ports: [2, 3], mode: multicast}}}
    - {name: q, routes: {101: 2}}
  nodes: [a, b, c, d]
  links: [a.1 -- d.1, a.2 -- p.1, p.2 -- q.1, q.2 -- b, p.3 -- c]
traffic: [{from: a, size: 4, at: 1us, %s}]`
	for flow, c := range map[string]struct {
		want      routing.Way
		receivers []string
	}{
		"to: b":                     {routing.Way{Port: 2, Header: []byte{33}, Left: 1}, []string{"b"}},
		"to: d":                     {routing.Way{Port: 1, Header: []byte{35}, Left: 1}, []string{"d"}},
		"to: b, path: [2, 2]":       {routing.Way{Port: 2, Header: []byte{2, 2}}, []string{"b"}},
		"to: b, address: [100, 33]": {routing.Way{Port: 2, Header: []byte{100, 33}, Left: 1}, []string{"b"}},
		"to: b, address: 101":       {routing.Way{Port: 2, Header: []byte{101}, Left: 1}, []string{"b", "c"}},
		"to: b, rmap: read":         {routing.Way{Port: 2, Header: []byte{33}, Left: 1, Arrives: 1 << 1, ReplyPort: 1}, []string{"b"}},
		"to: q, rmap: read":         {routing.Way{Port: 2, Header: []byte{2, 0}, Arrives: 1 << 1}, []string{"q"}},
	} {
		s := nettest.Load(t, text, flow)
		tables := routing.NewTables(&s.Network)
		if way, err := tables.Way(s.Traffic[0]); err != nil || !reflect.DeepEqual(way, c.want) {
			t.Errorf("%s: %+v, %v", flow, way, err)
		}
		var names []string
		for _, d := range tables.Receivers(s.Traffic[0]) {
			names = append(names, s.Devices[d].Name)
		}
		if !slices.Equal(names, c.receivers) {
			t.Errorf("%s reaches %v", flow, names)
		}
	}
}

// wander is a flow that takes random links between routers until it meets a node.
func wander(r *rand.Rand, n *model.Network, from spw.DeviceID) (flow model.Flow, ok bool) {
	at := n.Devices[from].Ports[0].Peer.Device
	for n.Devices[at].Router && len(flow.Path) < len(n.Links) {
		a := n.Devices[at].Ports[r.IntN(len(n.Devices[at].Ports))]
		flow.Path, at = append(flow.Path, a.Port), a.Peer.Device
	}
	flow.From, flow.To = from, at
	return flow, !n.Devices[at].Router && len(n.Devices[from].Ports) == 1
}

func TestCheckFindsExactlyTheCyclesThatGonumDoes(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	var cyclic, free int
	for round := range 1000 {
		n := nettest.Random(r, 5, 3, 5)
		for d := range n.Devices {
			n.Devices[d].Address = 0
		}
		w := newWiring(t, n)
		var flows []model.Flow
		for from := spw.DeviceID(5); from < 8; from++ {
			if flow, ok := wander(r, n, from); ok {
				way, _ := w.tables.Way(flow)
				w.send(spw.Endpoint{Device: from, Port: way.Port}, way.Header, flow.To, nil)
				flows = append(flows, flow)
			}
		}
		_, err := topo.Sort(w.waits)
		problems := w.tables.Check(flows)
		switch {
		case err == nil && problems == nil:
			free++
		case err != nil && len(problems) == 1 && problems[0].Kind == routing.DependencyCycle:
			cyclic++
		default:
			t.Fatalf("round %d: gonum says %v, Check says %+v", round, err, problems)
		}
	}
	if min(cyclic, free) < 100 {
		t.Errorf("only %d with a cycle and %d without", cyclic, free)
	}
}

// Under Rev.1 a logical address cannot lead to port 0. A path still does.
func TestOnlyAPathReachesPortZeroUnderRev1(t *testing.T) {
	const text = `
network: {routers: [{name: r, routes: {100: 0}}], nodes: [a], links: [a -- r]}
traffic: [{from: a, to: r, rmap: read, size: 4, at: 1us, %s}]`
	for _, c := range []struct {
		standard config.Standard
		header   string
		arrives  bool
	}{{config.Issue2008, "address: 100", true}, {config.Rev1, "address: 100", false}, {config.Rev1, "path: [0]", true}} {
		s := nettest.Load(t, text, c.header)
		s.Devices[0].Options.Standard = c.standard // no scenario may give such a route, but RMAP may write one
		if to := routing.NewTables(&s.Network).Receivers(s.Traffic[0]); slices.Contains(to, s.Traffic[0].To) != c.arrives {
			t.Errorf("under %v, with %s, it reaches %v", c.standard, c.header, to)
		}
	}
}
