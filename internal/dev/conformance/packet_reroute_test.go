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

// The first packet waits at r1 for a dead link, and the second passes it by r2.
func TestAPacketThatIsOvertakenByAnotherWayIsStillUnderWay(t *testing.T) {
	const square = `
network:
  routers: [{name: r0, routes: {33: 2}}, r1, r2, r3]
  nodes: [a, b]
  links: [a -- r0.1, b -- r3.1, r0.2 -- r1.1, r1.2 -- r3.2, r0.3 -- r2.1, r2.2 -- r3.3]
traffic: [{from: a, to: b, size: 8, at: [100us, 300us]}]
changes: [{at: 200us, device: r0, set: {routes: {33: 3}}}]
faults: [%s]`
	const outage = "{kind: disconnect, link: r1 -- r3, at: 50us, for: 500us}"
	for _, c := range []struct {
		faults          string
		received, stuck int64
	}{
		{outage, 2, 0},
		{outage + ", {kind: parity_error, link: r1 -> r3, when: {code: data}}", 1, 0},
		{"{kind: disconnect, link: r1 -- r3, at: 50us}", 1, 1},
	} {
		if got := play(t, square, c.faults).mustPass().Traffic[0]; got.Received != c.received || got.Stuck != c.stuck {
			t.Errorf("with %s: %+v", c.faults, got)
		}
	}
}

// RMAP sends the first packet by r1, where it waits. A reset then gives r0 its own route back.
func TestAResetThatUndoesAWrittenRouteExplainsOvertaking(t *testing.T) {
	o := play(t, `
network:
  routers: [{name: r0, routes: {33: 3}}, r1, r2, r3]
  nodes: [a, b]
  links: [a -- r0.1, b -- r3.1, r0.2 -- r1.1, r1.2 -- r3.2, r0.3 -- r2.1, r2.2 -- r3.3]
traffic:
  - {from: a, to: b, size: 8, at: [100us, 300us]}
  - {from: a, to: r0, rmap: write, at: 50us, memory_address: 0x1108, data: "00 00 00 04"}
faults: [{kind: disconnect, link: r1 -- r3, at: 50us, for: 500us}, {kind: reset, device: r0, at: 200us}]
`).mustPass()
	if got := o.Traffic[0]; got.Received != 2 || got.Reordered != 1 {
		t.Errorf("%+v", got)
	}
}
