package conformance

import (
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/spw"
)

// Everything is due each 100 us from 100 us on, so nine times, and is over within 40 us.
const busyLine = `
duration: 1ms
network: {routers: [r], nodes: [a, b], links: [a -- r, r -- b]}
time_codes: {master: a, every: 100us}
interrupts: [{id: 1, source: a, handler: b, every: 100us}]
traffic:
  - {from: a, to: b, size: 200, every: 100us}
  - {from: b, to: a, rmap: read, size: 4, every: 100us, timeout: 10ms}
faults: [%s]`

// between is those of some events that came from one time, in microseconds, up to another.
func between(events []spw.Event, from, to spw.Time) []spw.Event {
	return slices.DeleteFunc(events, func(e spw.Event) bool { return e.At < from*spw.Microsecond || e.At >= to*spw.Microsecond })
}

func TestAFailedDeviceIsSilentForGood(t *testing.T) {
	o := play(t, busyLine, "{kind: fail, device: r, at: 350us}").mustPass()
	for _, l := range o.Links {
		if l.State == "Run" || l.Errors.Disconnect != 1 {
			t.Errorf("%+v, though its neighbour should have seen one disconnect", l)
		}
	}
	if in, flow := o.Interrupts[0], o.Traffic[0]; in.Delivered != 3 || in.Refused != 6 || flow.Received != 3 {
		t.Errorf("%+v and %+v, though three of each went before the failure", in, flow)
	}
}

func TestADeviceThatFailsForATimeComesBackAsAfterAReset(t *testing.T) {
	for _, device := range []string{"a", "r", "b"} {
		failed := play(t, busyLine, "{kind: fail, at: 310us, for: 150us, device: "+device+"}").mustPass()
		reset := play(t, busyLine, "{kind: reset, at: 310us, for: 150us, device: "+device+"}")
		if !slices.Equal(failed.events, reset.events) {
			t.Errorf("%s: %s", device, firstDifference(failed.events, reset.events))
		}
	}
}

func TestAHungDevicePassesNothingAndThenGoesOn(t *testing.T) {
	for _, device := range []string{"a", "r", "b"} {
		// 310 us is inside a packet, which takes over 20 us.
		o := play(t, busyLine, "{kind: hang, at: 310us, for: 340us, device: "+device+"}").mustPass()
		for _, kind := range []spw.EventKind{spw.InterruptDelivered, spw.PacketReceived, spw.ReplyReceived, spw.LinkStateEntered} {
			if during := between(o.at("", kind), 311, 650); len(during) > 0 {
				t.Errorf("%s hangs, and yet: %+v", device, during)
			}
		}
		if ticks := between(o.at("b", spw.Tick), 311, 650); len(ticks) > 0 {
			t.Errorf("%s hangs, and yet b ticks: %+v", device, ticks)
		}
		// The raises at 400, 500 and 600 us are gone, but packets only waited.
		if in, flow := o.Interrupts[0], o.Traffic[0]; in.Delivered != 6 || in.Lost+in.Refused != 3 || flow.Received != 9 || flow.Errored != 0 {
			t.Errorf("%s: %+v and %+v", device, in, flow)
		}
	}
}

func TestWhatWaitsOnADeviceThatHangsForGoodIsNoDeadlock(t *testing.T) {
	for device, why := range map[string]string{"a": "it was hung", "r": "r, which is hung", "b": "b, which is hung"} {
		for _, moment := range []string{"at: 310us", "at: 350us", "when: {code: interrupt, nth: 2}", "when: {code: data, nth: 3}"} {
			if device == "a" && strings.Contains(moment, "interrupt") {
				continue // it is sent none
			}
			o := play(t, busyLine, "{kind: hang, device: "+device+", "+moment+"}").mustPass()
			var summary strings.Builder
			if o.Print(&summary); !strings.Contains(summary.String(), why) || o.Links[0].State != "Run" || o.Links[1].State != "Run" {
				t.Errorf("%s, %s: want %q and links in Run\n%s", device, moment, why, &summary)
			}
		}
	}
}

func TestAPacketThatAHungRouterLosesWithItsPowerIsNotLeftWaiting(t *testing.T) {
	for _, span := range []string{"", ", for: 50us"} {
		o := play(t, `
duration: 1ms
network: {routers: [r], nodes: [a, b], links: [a -- r, r -- b]}
traffic: [{from: a, to: b, size: 8, at: 200us}]
faults: [{kind: hang, device: r, at: 100us}, {kind: fail, device: r, at: 300us%s}]
expect: {traffic: [{max_latency: 500us}]}`, span)
		if len(o.Violations) > 0 || o.Traffic[0].Lost != 1 {
			t.Errorf("%+v, with %+v", o.Traffic[0], o.Violations)
		}
	}
}

func TestAStoryNamesTheDeviceThatFailedOrHung(t *testing.T) {
	for kind, words := range map[string]string{"fail": "fails", "hang": "hangs"} {
		o := play(t, `
duration: 1ms
network: {routers: [r1, r2], nodes: [a, b], links: [a -- r1, r1 -- r2, r2 -- b]}
interrupts: [{id: 1, source: a, handler: b, at: 800us}]
faults: [{kind: %s, device: r2, at: 100us}]
expect: {interrupts: [{id: 1, max_lost: 0}]}`, kind)
		if len(o.Violations) != 1 || !strings.Contains(strings.Join(strings.Fields(o.Violations[0].Explanation), " "), "100.00 us r2 "+words) {
			t.Errorf("%s: %+v", kind, o.Violations)
		}
	}
}

// Its own watchdog does not act while a router hangs.
func TestAWatchdogIsAdvisedOnlyWhereItWouldAct(t *testing.T) {
	for device, advised := range map[string]bool{"r": false, "b": true} {
		summary := summaryOf(play(t, busyLine, "{kind: hang, device: "+device+", at: 310us}"))
		if strings.Contains(summary, "watchdog would spill") != advised {
			t.Errorf("with %s hung:\n%s", device, summary)
		}
	}
}
