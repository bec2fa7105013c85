package conformance

import (
	"os"
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/spw"
)

// Nothing is lost but what had begun to leave for rA, and had not arrived, when rA
// died or in the microsecond that its neighbours take to notice.
func TestADeadRouterCostsOnlyThePacketsInsideIt(t *testing.T) {
	text, err := os.ReadFile("testdata/dual-redundant.yaml")
	if err != nil {
		t.Fatal(err)
	}
	deaths := []string{
		"changes: [{at: %s, device: rA, set: {power: off}}]",
		"faults: [{kind: reset, device: rA, at: %s, for: 5ms}]",
		"faults: [{kind: fail, device: rA, at: %s}]",
	}
	costs := map[int64]bool{}
	for i, at := range []spw.Time{5900 * micro, 6100 * micro, 10_020 * micro, 10_300 * micro, 12_500 * micro, 15_200 * micro} {
		o := play(t, "%s"+deaths[i%len(deaths)], text, at).mustPass()
		inside := o.underWay(at, at+micro)
		var cost int64
		for flow, row := range o.Traffic {
			harmed := row.Lost + row.Errored
			if row.RMAP != nil {
				harmed += row.RMAP.RepliesLost
				if row.RMAP.Replies != 3 {
					t.Errorf("dead at %s: %d of 3 commands to %s are answered", at, row.RMAP.Replies, row.To)
				}
			}
			if cost += harmed; harmed != inside[flow] || row.Unsent != 0 {
				t.Errorf("dead at %s: %d packets of flow %d were inside, and its result is %+v", at, inside[flow], flow, row)
			}
		}
		costs[min(cost, 2)] = true
	}
	if !costs[0] || !costs[2] {
		t.Errorf("the router never dies both empty and busy: %v", costs)
	}
}

// underWay counts, by flow, the packets and replies that set out from a port 1 before
// one time, and had not arrived whole by it.
func (o *outcome) underWay(died, noticed spw.Time) map[int]int64 {
	open, flows := map[spw.Origin]int{}, map[spw.Origin]int{}
	for _, e := range o.events {
		switch name := e.Origin.Packet(); {
		case e.At >= noticed:
		case e.Kind == spw.CommandServed && e.Port == 1:
			open[name.RepliedBy(e.Device)] = flows[name]
		case e.Kind == spw.PacketSent && e.Port == 1 && e.Flow() != spw.NoFlow:
			open[name], flows[name] = e.Flow(), e.Flow()
		case e.Kind == spw.PacketReceived && e.At <= died:
			delete(open, name)
		}
	}
	counts := map[int]int64{}
	for _, flow := range open {
		counts[flow]++
	}
	return counts
}

const twoSides = `network:
  routers: [main, spare]
  nodes: [a, b]
  links: [a -- main, a -- spare, b -- main, b -- spare]
`

func (o *outcome) portsUsed(device string) (ports []spw.PortNumber) {
	for _, e := range o.at(device, spw.PacketSent) {
		ports = append(ports, e.Port)
	}
	return ports
}

func (o *outcome) wantPorts(device string, want ...spw.PortNumber) {
	o.t.Helper()
	if got := o.portsUsed(device); !slices.Equal(got, want) {
		o.t.Errorf("%s sends by ports %v, not %v", device, got, want)
	}
}

// The third packet waits with both links down, and the spare is the first back.
func TestFailoverTakesTheFirstPortInRun(t *testing.T) {
	o := play(t, twoSides+`faults:
  - {kind: disconnect, link: a -- main, at: 150us, for: 400us}
  - {kind: disconnect, link: a -- spare, at: 250us, for: 100us}
traffic: [{from: a, to: b, size: 8, at: [100us, 200us, 300us, 700us], failover: true}]`).mustPass()
	o.wantPorts("a", 1, 2, 2, 1)
	wantMicros(t, "they are due", o.dueTimes(0), 100, 200, 300, 700)
	if got := o.Traffic[0].Received; got != 4 {
		t.Errorf("%d arrive", got)
	}
}

func TestAFlowAndItsRepliesKeepToItsPort(t *testing.T) {
	o := play(t, twoSides+"traffic: [{from: a, to: b, rmap: read, size: 8, at: 100us, port: 2}]").mustPass()
	o.wantPorts("a", 2)
	o.wantPorts("b", 2)
}

// The link that is cut is not the source's own, so only a timeout shows it.
func TestARetryTakesTheNextPort(t *testing.T) {
	o := play(t, twoSides+`faults: [{kind: disconnect, link: b -- main, at: 50us}]
traffic: [{from: a, to: b, rmap: read, size: 8, at: [100us, 300us], timeout: 40us, retries: 1, failover: true}]`)
	o.wantPorts("a", 1, 2, 1, 2)
	if got := len(o.at("a", spw.ReplyReceived)); got != 2 {
		t.Errorf("%d replies arrive, not 2", got)
	}
}

// A packet of 6 bytes is 8 characters, so whole packets use up the credit of the
// stalled way, and the next is in the port's hand when its link goes.
func TestAPacketThatHasNotLeftMovesToTheNextPort(t *testing.T) {
	o := play(t, `network: {nodes: [a, b], links: [a.1 -- b.1, a.2 -- b.2]}
faults: [{kind: stall, device: b, at: 50us, for: 250us}, {kind: disconnect, link: a.1 -- b.1, at: 200us}]
traffic: [{from: a, to: b, size: 6, every: 1us, start: 100us, count: 10, failover: true}]`).mustPass()
	o.wantPorts("a", 1, 1, 1, 1, 1, 1, 1, 1, 2, 2)
	if row := o.Traffic[0]; row.Received != 10 || o.dueTimes(0)[8] != 108*micro {
		t.Errorf("%+v, due at %v", row, o.dueTimes(0))
	}
}

// From spare1 the tables' way to b, and from spare3 that to a, cross to the main router.
func TestTheRedundantSideKeepsOffTheMainRouter(t *testing.T) {
	for _, choice := range []string{"failover: true", "port: 2"} {
		for _, to := range []string{"b", "spare3"} {
			o := play(t, `network:
  routers: [main, spare1, spare2, spare3]
  nodes: [a, b]
  links: [a -- main, b -- main, a -- spare1, b -- spare3, spare1 -- spare2, spare2 -- spare3, spare1 -- main, spare3 -- main]
faults: [{kind: fail, device: main, at: 150us}]
traffic: [{from: a, to: %s, rmap: read, size: 8, at: [100us, 200us, 300us], %s}]`, to, choice).mustPass()
			if got := o.Traffic[0].RMAP.Replies; got != 3 {
				t.Errorf("%d of 3 replies come from %s with %s", got, to, choice)
			}
		}
	}
}
