package routing_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/plan/routing"
	"github.com/spwemu/spwemu/internal/spw"
)

// The main router joins a and b, and so do two spares. Port 3 of a leads to c alone.
const sidesNetwork = `network:
  routers: [main, %s, s2]
  nodes: [{name: a, address: 40}, {name: b, address: 41}, c]
  links: [a.1 -- main.1, b.1 -- main.2, a.2 -- s1.1, b.2 -- s2.1, s1.2 -- s2.2, s1.3 -- main.3, s2.3 -- main.4, a.3 -- c]
traffic: [{from: a, to: b, rmap: read, size: 4, count: 1, %s}]`

func TestEachPortHasAWayOnItsOwnSide(t *testing.T) {
	for _, c := range []struct{ s1, keys, want string }{
		{"s1", "failover: true", "1 [41] back 1 [], 2 [2 1] back 2 []"},
		{"s1", "port: 2", "2 [2 1] back 2 []"},
		{"{name: s1, routes: {41: 3}}", "port: 2", "2 [41] back 1 [3 1]"},
		{"s1", "failover: true, path: [2, 1]", "1 [2 1] back 1 [], 2 [2 1] back 2 []"},
		{"s1", "failover: true, path: [3, 2]", "2 [3 2] back 1 [3 1]"},
		{"s1", "port: 3", "no packet can go from port 3 of a to b: no chain of routers joins them; add links, or use port 1"},
	} {
		sc := nettest.Load(t, sidesNetwork, c.s1, c.keys)
		first, err := routing.NewTables(&sc.Network).Way(sc.Traffic[0])
		var ways []string
		for _, w := range first.All() {
			ways = append(ways, fmt.Sprintf("%d %d back %d %d", w.Port, w.Header, w.ReplyPort, w.ReplyPath))
		}
		if err != nil {
			ways = []string{err.Error()}
		}
		if got := strings.Join(ways, ", "); got != c.want {
			t.Errorf("with %s and %s: %s\nwant %s", c.s1, c.keys, got, c.want)
		}
	}
}

func TestAFlightRoutersReplyLeavesByItsCommandsPort(t *testing.T) {
	sc := nettest.Load(t, `network: {routers: [near, far], nodes: [a], links: [a.1 -- near.1, near.2 -- far.3]}
traffic: [{from: a, to: far, rmap: read, size: 4, count: 1}]`)
	for routerModel, want := range map[config.RouterModel]spw.PortNumber{config.Generic: 0, config.GR718B: 3} {
		sc.Devices[sc.Traffic[0].To].Options.Model = routerModel
		way, err := routing.NewTables(&sc.Network).Way(sc.Traffic[0])
		if err != nil || way.ReplyPort != want || way.ReplyPath != nil {
			t.Errorf("at a %s router: %+v, %v", routerModel, way, err)
		}
	}
}
