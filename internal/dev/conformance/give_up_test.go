package conformance

import (
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// A hung router takes no more than its 56 credits, so a write of 100 bytes stays in obc's port.
const hungMain = `duration: 2ms
network:
  routers: [main, spare]
  nodes: [obc, cam]
  links: [obc.1 -- main, obc.2 -- spare, cam.1 -- main, cam.2 -- spare]
faults: [{kind: hang, device: main, at: 50us}]
traffic: [{name: f, from: obc, to: cam, rmap: write, size: 100, every: 500us, %s}]
%s`

func TestCommandsFailOverWhileAHungRouterHoldsTheirPort(t *testing.T) {
	o := play(t, hungMain, "timeout: 100us, retries: 1, failover: true", "expect: {traffic: [{max_failed: 0, max_round_trip: 120us}]}").mustPass()
	wantMicros(t, "tries time out", timesOf(o.at("obc", spw.CommandTimedOut)), 200, 700, 1200, 1700)
	if f := o.Traffic[0]; f.Due != 4 || f.Sent != 5 || f.Unsent != 0 || f.RMAP.Replies != 4 || f.RMAP.Retried != 1 || f.RMAP.TimedOut != 4 {
		t.Errorf("%+v, %+v", f, f.RMAP)
	}
}

func TestCommandsGoOnFailingWhileAHungRouterHoldsTheirPort(t *testing.T) {
	o := play(t, hungMain, "timeout: 100us, retries: 1", `changes: [{when: {flow: f, failures: 4}, device: cam, set: {fifo_depth: 8}}]
expect: {traffic: [{max_failed: 0, max_unsent: 0}]}`)
	wantMicros(t, "tries time out", timesOf(o.at("obc", spw.CommandTimedOut)), 200, 300, 700, 800, 1200, 1300, 1700, 1800)
	if f := o.Traffic[0]; f.Due != 4 || f.Sent != 1 || f.Unsent != 3 || f.RMAP.Failed != 4 || len(o.at("cam", spw.Reconfigured)) != 1 {
		t.Errorf("%+v, %+v\n%s", f, f.RMAP, summaryOf(o))
	}
	o.tells(model.MaxFailed, "hangs", "gives up try 2 of 2, which could not start, behind its own flow's earlier commands", "4 timed out while waiting for a port")
	o.tells(model.MaxUnsent, "3 of 4 commands never started", "hangs", "3 given up at the source")
}

// 1000 bytes and an address hold the port from 100 µs to just after 200.1.
func TestACommandWaitsForItsPortUntilItsTimeout(t *testing.T) {
	for keys, failed := range map[string]int64{"timeout: 90us": 1, "timeout: 91us": 0, "timeout: 50us, retries: 1": 0} {
		o := play(t, twoNodes+`traffic:
  - {from: a, to: b, size: 1000, at: 100us}
  - {from: a, to: b, rmap: read, size: 4, at: 110us, %s}`, "", "", keys).mustPass()
		if f := o.Traffic[1]; f.Due != 1 || f.RMAP.Failed != failed || f.Unsent != failed || f.RMAP.Replies != 1-failed {
			t.Errorf("with %s: %+v, %+v", keys, f, f.RMAP)
		}
		if summary := summaryOf(o); strings.Contains(summary, "its port was busy") != (failed > 0) {
			t.Errorf("with %s:\n%s", keys, summary)
		}
	}
}

func TestASourcesOwnOutageIsNoWaitForItsPort(t *testing.T) {
	for _, kind := range []string{"hang", "fail", "reset"} {
		o := play(t, twoNodes+`traffic: [{from: a, to: b, rmap: read, size: 4, every: asap, count: 2, start: 200us, timeout: 50us}]
faults: [{kind: %s, device: a, at: 100us, for: 500us}]`, "", "", kind).mustPass()
		if r := o.Traffic[0].RMAP; r.TimedOut != 0 || r.Replies != 2 {
			t.Errorf("after a %s: %+v", kind, r)
		}
	}
}

func TestAStoryDoesNotBlameAWireForAHang(t *testing.T) {
	o := play(t, twoNodes+`traffic: [{from: a, to: b, size: 1000, every: 200us}]
faults: [{kind: hang, device: b, at: 150us, for: 600us}]
expect: {traffic: [{max_latency: 500us, max_unsent: 0}]}`, "", "")
	o.tells(model.MaxLatency, "hangs", "far slower than a -> b carries")
	if summary := summaryOf(o); strings.Contains(summary, "no faster than") {
		t.Error(summary)
	}
}

func TestATimeoutShorterThanTheTargetsDelayIsNamed(t *testing.T) {
	o := play(t, twoNodes+"traffic: [{from: a, to: b, rmap: read, size: 4, at: 100us, timeout: 200us}]", "", "rmap: {delay: 300us}")
	if summary := summaryOf(o); !strings.Contains(summary, "the timeout is 200us, and b takes 300us to answer") {
		t.Error(summary)
	}
}
