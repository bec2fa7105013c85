package latency_test

import (
	"testing"

	"github.com/spwemu/spwemu/internal/spw"
)

// The table of r2 sends obc's packets by the quick link, and its replies take the slow one.
func TestReadsOfAFlightRouterHaveABound(t *testing.T) {
	bounds, r := boundAndRun(t, `
network:
  routers: [r1, {name: r2, model: gr718b, routes: {32: 1}}]
  nodes: [obc, cam]
  links: [obc -- r1.1, cam -- r2.3, r1.2 -- r2.1, {between: r1.3 -- r2.2, rate: 10Mbit/s}]
traffic:
  - {from: obc, to: r2, path: [3, 0], rmap: read, size: 128, memory_address: 0xC10, every: 400us}
  - {from: cam, to: obc, size: 16, every: 30us}`)
	for i, f := range bounds.Flows {
		if took := r.Traffic[i].Latency.Max; f.Latency.Why != "" || took == 0 || took > f.Latency.Time.Nanoseconds() {
			t.Errorf("flow %d took %v ns, and its bound is %+v", i, took, f.Latency)
		}
	}
	if bound := bounds.Flows[1].Latency.Time; bound < 128*spw.Microsecond {
		t.Errorf("a packet may wait for a reply of 128 bytes at 10 Mbit/s, and its bound is %s", bound)
	}
}
