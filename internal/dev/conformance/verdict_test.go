package conformance

import (
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/protocol/signalling"
	"github.com/spwemu/spwemu/internal/spw"
)

// On a cable this long an end may touch Run now and then, which is no recovery.
func TestALinkTooLongToStartIsStuck(t *testing.T) {
	for _, delay := range []string{"12us", "14us", "20us", "25us", "30us", "50us", "1ms"} {
		o := play(t, "network: {delay: %s, nodes: [a, b], links: [a -- b]}", delay)
		if !o.broke(model.LinkStuck) || !strings.Contains(strings.Join(o.Warnings, ""), "link a -- b") {
			t.Errorf("with %s: %s, %v", delay, o.Verdict, o.Warnings)
		}
	}
}

func TestADeadlinePassesOnlyIfItWasTested(t *testing.T) {
	for _, c := range []struct {
		cut, deadline string
		want          result.Verdict
		warning       string
	}{
		{"a -- r, at: 0", "max_latency: 5us, max_lost: 0", result.Inconclusive, "never tested"},
		{"b -- r, at: 0", "max_latency: 5us", result.Inconclusive, "never tested"},
		{"b -- r, at: 0", "max_lost: 0", result.Fail, ""},
		{"a -- r, at: 250us, for: 200us", "max_lost: 0", result.Pass, "leaves out 2 raises"},
		{"a -- r, at: 250us, for: 200us", "max_refused: 2", result.Pass, ""},
		{"a -- r, at: 250us, for: 200us", "max_refused: 1", result.Fail, ""},
	} {
		o := play(t, `{network: {routers: r, nodes: [a, b], links: [a -- r, b -- r]}, interrupts: [{id: 1, source: a, handler: b, every: 100us}],
faults: [{kind: disconnect, link: %s}], expect: {interrupts: [{id: 1, %s}]}}`, c.cut, c.deadline)
		if o.Verdict != c.want || !strings.Contains(strings.Join(o.Warnings, ""), c.warning) {
			t.Errorf("%+v: %s, %v", c, o.Verdict, o.Warnings)
		}
	}
}

func TestAutoTimingWaitsForADeviceThatKnowsNoAcknowledge(t *testing.T) {
	for _, network := range []string{
		"{routers: r, nodes: [a, b, {name: c, support: unack_only}], links: [a -- r, b -- r, c -- r]}",
		"{routers: [r, {name: old, support: unack_only}], nodes: [a, b, c], links: [a -- r, b -- r, r -- old, c -- old]}",
	} {
		o := play(t, "{network: %s, interrupts: [{id: 1, source: a, handler: [b, c], every: asap}]}", network).mustPass()
		if in := o.Interrupts[0]; in.Sent < 5 || in.Delivered != 2*in.Sent || in.Acknowledged != in.Sent {
			t.Errorf("%s: %+v", network, in)
		}
	}
}

func TestAHandlerThatForgetsInterruptsSendsNoAcknowledge(t *testing.T) {
	eachScheme(t, func(t *testing.T, scheme signalling.Scheme) {
		o := play(t, `{signalling: %s, network: {nodes: [a, b], links: [a -- b]}, interrupts: [{id: 1, source: a, handler: b, at: 100us}],
changes: [{at: 101us, device: b, set: {support: ignore}}]}`, scheme).mustPass()
		if in := o.Interrupts[0]; in.Delivered != 1 || in.Acknowledged != 0 {
			t.Errorf("%+v", in)
		}
	})
}

// After the last cut r0's buffer is too full for the FCT that starts a link, so
// r0 alone enters Run, again and again, until just before the run ends.
func TestALinkThatWaitsForItsBufferToDrainIsNotStuck(t *testing.T) {
	o := play(t, `
seed: 8719
duration: 220us
network:
  routers:
  - {name: r0, delay: 300ns, routes: {34: {ports: [3, 6], mode: multicast, priority: 0}}}
  nodes:
  - {name: n0, address: 100}
  - {name: n1, address: 100}
  - {name: n2, address: 34}
  - {name: n3, address: 35}
  - {name: n4, address: 36}
  - {name: n5, address: 37}
  links:
  - {between: [n0.1, r0.1], rate: [100Mbps, 100Mbps], delay: 6ns}
  - {between: [n1.1, r0.2], rate: [10Mbps, 200Mbps], delay: 0ns}
  - {between: [n2.1, r0.3], rate: [100Mbps, 20Mbps], delay: 145ns}
  - {between: [n3.1, r0.4], rate: [10Mbps, 200Mbps], delay: 184ns}
  - {between: [n4.1, r0.5], rate: [100Mbps, 200Mbps], delay: 1ns}
  - {between: [n5.1, r0.6], rate: [100Mbps, 200Mbps], delay: 140ns}
traffic:
- {from: n4, to: n1, rmap: write, size: 8, reply: false, start: 10us, mean_gap: 20us}
- {from: n3, to: n2, size: 0, start: 10us, mean_gap: 20us}
- {from: n2, to: n1, size: 1, start: 10us, every: 30us}
- {from: n3, to: n5, size: 400, start: 10us, every: 30us}
- {from: n4, to: n5, size: 150, start: 10us, mean_gap: 20us}
- {from: n3, to: n5, rmap: write, size: 8, reply: false, start: 10us, every: 30us}
faults:
- {kind: disconnect, link: n0.1 -> r0.1, when: {code: data, nth: 6}}
- {kind: disconnect, for: 2us, link: r0.4 -- n3.1, when: {code: data, nth: 9}}
- {kind: disconnect, for: 900ns, link: n4.1 -> r0.5, at: 119759ns}
`)
	states := o.at("n4", spw.LinkStateEntered)
	if last := states[len(states)-1]; last.State() != spw.Run || last.At < 480*spw.Microsecond || o.broke(model.LinkStuck) {
		t.Errorf("n4 enters %s at %s, and the violations are %v", last.State(), last.At, o.Violations)
	}
}
