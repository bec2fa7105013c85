package conformance

import (
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/result"
	"github.com/spwemu/spwemu/internal/signalling"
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
