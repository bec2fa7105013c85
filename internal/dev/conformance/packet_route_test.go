package conformance

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/spw"
)

// switchings lists what the routers did, such as "r0:33>[2]".
func (o *outcome) switchings() string {
	var all []string
	for _, e := range o.at("", spw.PacketSwitched) {
		all = append(all, fmt.Sprintf("%s:%d>%d", o.sc.Devices[e.Device].Name, e.Address(), slices.Collect(e.Outputs().All())))
	}
	return strings.Join(all, " ")
}

// senders lists who sent the packets that a node received.
func (o *outcome) senders(node string) string {
	var all []string
	for _, e := range o.at(node, spw.PacketReceived) {
		all = append(all, o.sc.Devices[e.Origin.By()].Name)
	}
	return strings.Join(all, " ")
}

func TestEachKindOfAddressLeadsToItsNode(t *testing.T) {
	for _, c := range []struct{ name, routes, header, want string }{
		{"logical", "", "", "r0:34>[2] r1:34>[3] r2:34>[1]"},
		{"path", "", "path: [2, 3, 1]", "r0:2>[2] r1:3>[3] r2:1>[1]"},
		{"path, then logical", "", "path: 2, address: 34", "r0:2>[2] r1:34>[3] r2:34>[1]"},
		{"regional", "200: {ports: 2, delete_header: true}", "address: [200, 34]", "r0:200>[2] r1:34>[3] r2:34>[1]"},
		{"there and back", "", "path: [2, 2, 2, 3, 1]", "r0:2>[2] r1:2>[2] r0:2>[2] r1:3>[3] r2:1>[1]"},
	} {
		o := play(t, `
network: {generate: {shape: line, size: 3}, routers: [{name: r0, routes: {%s}}]}
traffic: [{from: n0, to: n2, size: 1, at: 100us, %s}]`, c.routes, c.header).mustPass()
		if got := o.switchings(); got != c.want || o.Traffic[0].Received != 1 {
			t.Errorf("%s: %s; want %s", c.name, got, c.want)
		}
	}
}

func TestMoreNodesThanAddressesAreReachedByPaths(t *testing.T) {
	o := play(t, `
duration: 40us
network: {generate: {shape: tree, size: 230}}
traffic:
- {from: [n0, n229], to: [n222, n223], size: 8, at: 30us}
- {from: n229, to: [n228, r1], rmap: read, size: 8, at: 30us}`).mustPass()
	for _, f := range o.Traffic {
		if f.Received != 1 || f.Bytes != 8 {
			t.Errorf("%+v", f)
		}
	}
	if got := o.switchings(); !strings.Contains(got, "r222:254>[1]") || !strings.Contains(got, "r223:1>[1]") {
		t.Errorf("n222 has the last address, and n223 none: %s", got)
	}
}

const twinLinks = `
network:
  routers: [{name: r1, routes: {%s}}, r2]
  nodes: [a, b, c, d]
  links: [a -- r1, b -- r1, c -- r2, d -- r2, r1.3 -- r2, {between: [r1.4, r2], delay: %s}]
`

func TestGroupGivesEachPacketAFreePort(t *testing.T) {
	const traffic = `traffic: [{from: a, to: c, size: 1000, at: 100us}, {from: b, to: d, size: 1000, at: 101us}]`
	group := play(t, twinLinks+traffic, "34: [3, 4], 35: [3, 4]", "0").mustPass()
	single := play(t, twinLinks+traffic, "34: 3, 35: 3", "0").mustPass()
	if a, b := group.Traffic[1].Latency.Max, single.Traffic[1].Latency.Max; a > 102_000 || b < 199_000 {
		t.Errorf("100 µs of packet take %v ns in a group, and %v behind another", a, b)
	}
}

func TestGroupGoesRoundALinkThatIsDown(t *testing.T) {
	o := play(t, twinLinks+`
traffic: [{from: a, to: c, size: 10, at: [100us, 200us, 400us]}]
faults: [{kind: disconnect, link: r1.3 -- r2, at: 150us, for: 100us}]`, "34: [3, 4]", "0").mustPass()
	if got, want := o.switchings(), "r1:34>[3] r2:34>[1] r1:34>[4] r2:34>[1] r1:34>[3] r2:34>[1]"; got != want {
		t.Errorf("%s; want %s", got, want)
	}
}

func TestGroupMayReorderAndIsNotBlamed(t *testing.T) {
	o := play(t, twinLinks+`traffic: [{from: a, to: c, size: 4, count: 20}]`, "34: [3, 4]", "3us").mustPass()
	if f := o.Traffic[0]; f.Reordered == 0 || f.Received != 20 {
		t.Errorf("%+v", f)
	}
}

func TestMulticastWaitsForAllItsPortsAndKeepsThem(t *testing.T) {
	o := play(t, `
network:
  generate: {shape: star, size: 5}
  routers: [{name: r0, routes: {200: {ports: [4, 5], mode: multicast}}}]
traffic:
- {from: n1, to: n3, size: 300, count: 3, start: 100us}
- {from: n2, to: n4, size: 300, count: 3, start: 110us}
- {from: n0, to: n3, size: 50, at: 115us, address: 200}`).mustPass()
	// Never are both ports free by chance.
	if a, b := o.senders("n3"), o.senders("n4"); a != "n1 n0 n1 n1" || b != "n2 n0 n2 n2" || o.arrivals("n4")[1] != "50 EOP" {
		t.Errorf("n3 receives from %s, and n4 from %s", a, b)
	}
}

func TestMulticastGoesAtThePaceOfItsSlowestPort(t *testing.T) {
	o := play(t, `
network:
  routers: [{name: r, routes: {33: {ports: [2, 3], mode: multicast}}}]
  nodes: [a, fast, slow]
  links: [a -- r, fast -- r, {between: [slow, r], rate: 10Mbps}]
traffic: [{from: a, to: fast, size: 500, at: 100us}]`).mustPass()
	if got := o.Traffic[0].Latency.Max; got < 490_000 || got > 503_000 || !slices.Equal(o.arrivals("slow"), []string{"500 EOP"}) {
		t.Errorf("it takes %v ns, and slow receives %q", got, o.arrivals("slow"))
	}
}

func TestWaitingInputsAreServedByPriorityThenInTurn(t *testing.T) {
	for priority, want := range []string{"n0 n1 n2 n0 n1 n2 n0 n1 n2", "n0 n2 n2 n2 n1 n0 n1 n0 n1"} {
		o := play(t, `
network:
  generate: {shape: star, size: 4}
  routers: [{name: r0, routes: {200: {ports: 4, priority: %d}}}]
traffic:
- {from: n0, to: n3, size: 100, count: 3, start: 100us}
- {from: n1, to: n3, size: 100, count: 3, start: 101us}
- {from: n2, to: n3, size: 100, count: 3, start: 102us, address: 200}`, priority).mustPass()
		if got := o.senders("n3"); got != want {
			t.Errorf("with n2 at priority %d: %s; want %s", priority, got, want)
		}
	}
}

func TestBlockedPacketHoldsEveryLinkBehindIt(t *testing.T) {
	o := play(t, `
network: {generate: {shape: line, size: 4}}
traffic: [{from: n1, to: n3, size: 1000, at: 100us}, {from: n0, to: n2, size: 1, at: 150us}]
faults: [{kind: stall, device: n3, at: 50us, for: 5ms}]`).mustPass()
	if got := o.at("n2", spw.PacketReceived); len(got) != 1 || got[0].At < 5050*spw.Microsecond || o.Traffic[0].Received != 1 {
		t.Errorf("n2, which is not stalled, receives %+v", got)
	}
}

func TestBabbledDataIsRoutedOrDiscardedAndHarmsNoFlow(t *testing.T) {
	o := play(t, `
network: {generate: {shape: ring, size: 4}}
traffic: [{from: [n0, n1], to: n2, size: 30, every: 20us}]
faults: [{kind: babble, device: n0, code: data, every: 1us}]`).mustPass()
	babbled := func(e spw.Event) bool { return e.Origin.Cause() == spw.Babbled }
	if !slices.ContainsFunc(o.at("", spw.PacketDiscarded), babbled) || !slices.ContainsFunc(o.at("", spw.PacketReceived), babbled) {
		t.Error("no babble was discarded, or none arrived")
	}
	for _, f := range o.Traffic {
		if f.Received != 45 {
			t.Errorf("%+v", f)
		}
	}
}

func TestFaultExplainsAMulticastCopyThatLagsItsTwin(t *testing.T) {
	o := play(t, `
network:
  routers: [{name: r, routes: {33: {ports: [2, 3], mode: multicast}}}]
  nodes: [a, near, far]
  links: [a -- r, near -- r, {between: [far, r], delay: 5us}]
traffic: [{from: a, to: near, size: 4, count: 3}]
faults: [{kind: parity_error, link: r -> far, when: {code: eop}}]`).mustPass()
	if got := o.at("far", spw.PacketReceived)[0]; got.End().Kind != spw.EEP || got.At < o.at("near", spw.PacketReceived)[1].At {
		t.Errorf("far receives %+v", got)
	}
}

func TestNodeDoesNotSendWhatWasDueWhileItWasOff(t *testing.T) {
	o := play(t, `
network: {generate: {shape: star, size: 2}}
traffic: [{from: n0, to: n1, size: 8, every: 100us}]
faults: [{kind: reset, device: n0, at: 250us, for: 400us}]`).mustPass()
	if f := o.Traffic[0]; f.Received != 5 || f.Unsent != 4 {
		t.Errorf("%+v", f)
	}
}
