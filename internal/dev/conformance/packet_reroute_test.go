package conformance

import (
	"testing"

	"github.com/spwemu/spwemu/internal/spw"
)

func TestAPacketThatAChangeTurnsBackIsInNoLoop(t *testing.T) {
	o := play(t, `
network:
  routers: [{name: r0, routes: {33: 2}}, {name: r1, routes: {33: 2}}, {name: r2, routes: {33: 2}}, r3]
  nodes: [a, b]
  links: [a -- r0.1, b -- r3.1, r0.2 -- r1.3, r1.2 -- r2.3, r2.2 -- r3.3, r3.2 -- r0.3]
traffic: [{from: a, to: b, size: 8, at: 100us}]
faults: [{kind: disconnect, link: r2 -- r3, at: 50us}]
changes:
  - {at: 200us, device: r0, set: {routes: {33: 3}}}
  - {at: 200us, device: r1, set: {routes: {33: 3}}}
  - {at: 200us, device: r2, set: {routes: {33: 3}}}
`).mustPass()
	// r0, r1, r2, and back by r1 and r0 to r3.
	if hops := len(o.at("", spw.PacketSwitched)); hops != 6 || o.Traffic[0].Received != 1 {
		t.Errorf("%d hops, %d received", hops, o.Traffic[0].Received)
	}
}
