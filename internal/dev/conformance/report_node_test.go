package conformance

import (
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// Report 2.1.2.1. The router's timer is the longer, so only the acknowledge can clear it in time.
func TestAckOnTimeoutClearsTheNetwork(t *testing.T) {
	const unanswered = "timing: {node_timeout: 50us, router_timeout: 500us}\ninterrupts: [{id: 3, source: n0, at: 100us}]"
	specPlay(t, specStar(""), unanswered).wantWire("n0", "r0", "I3").wantBits("r0", "+3 -3:timer")
	o := specPlay(t, specStar("nodes: [{name: n0, ack_on_timeout: true}], router_defaults: {guard_edges: true}"), unanswered).mustPass().
		wantWire("n0", "r0", "I3 A3").wantBits("r0", "+3 -3").wantCodes("n0", spw.AckDelivered, "")
	o.wantSpan("the acknowledge", o.nthAt("n0", spw.AckSent, 0), 150)
}

// Report 3.2.1.
func TestHandlerMaskKeepsInterruptsFromTheHost(t *testing.T) {
	specPlay(t, specStar("nodes: [{name: n1, handler_mask: 4}]"), "interrupts: [{id: 3-4, source: n0, handler: n1, at: [100us, 300us]}]\n",
		"changes: [{at: 200us, device: n1, set: {handler_mask: 3}}]").mustPass().
		wantWire("r0", "n1", "I3 I4 I3 I4").wantCodes("n1", spw.InterruptDelivered, "I4 I3").wantWire("n1", "r0", "A4 A3")
}

// Report 2.3.2.9.
func TestIdentifiersAndTimeoutsCanBeChangedInARunningNetwork(t *testing.T) {
	o := specPlay(t, specStar("nodes: [{name: n0, ports: {1: {send_interrupts: 3}}}]"), specTimes, `
interrupts: [{id: 3-4, source: n0, at: [100us, 300us]}]
changes:
  - {at: 110us, device: n0, set: {ports: {1: {send_interrupts: 4}}, timing: {node_timeout: 90us}}}
  - {at: 110us, device: r0, set: {timing: {router_timeout: 70us}}}`).mustPass().wantWire("n0", "r0", "I3 I4")
	for device, timeouts := range map[string][]float64{"n0": {50, 90}, "r0": {40, 70}} {
		for i, timeout := range timeouts {
			o.wantSpan("the timer of "+device, o.nthAt(device, spw.ISRTimeout, i)-o.nthAt(device, spw.ISRSet, i), timeout)
		}
	}
}

func TestDeadlinesHoldLatencyAndLosses(t *testing.T) {
	const loss = "faults: [{kind: parity_error, link: r0 -> n1, when: {code: interrupt}}]\n"
	with := func(deadline string) *outcome {
		return specPlay(t, specStar(""), specRaises("ack", "100us, 200us"), loss, "expect: {interrupts: [{id: 3, "+deadline+"}]}")
	}
	// Two links cost 16 to 24 bits each, and the router 200 ns.
	with("max_latency: 680ns, max_lost: 1").mustPass()
	for deadline, want := range map[string]string{"max_latency: 519ns": "max_latency is 519ns", "max_lost: 0": "lost once, and max_lost is 0"} {
		if story := with(deadline).storyOf(model.Late); !strings.Contains(story, want) {
			t.Errorf("the story does not say %q:\n%s", want, story)
		}
	}
}

func TestResetForgetsTheSourceGap(t *testing.T) {
	specPlay(t, specStar(""), specRaises("ack", "100us, 300us"), "timing: {source_gap: 500us}\nfaults: [{kind: reset, device: n0, at: 200us}]").
		mustPass().wantCodes("n0", spw.AckDelivered, "A3 A3")
}
