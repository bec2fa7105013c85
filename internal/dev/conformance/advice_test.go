package conformance

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/model"
)

const stalledMemory = `
duration: 2ms
network: {routers: [{name: r, watchdog: %s}], nodes: [cam, mem], links: [cam -- r, r -- mem]}
traffic: [{from: cam, to: mem, size: 256, every: 200us}]
faults: [{kind: stall, device: mem, at: 500us}]`

const cycleOfThree = `
network:
  standard: %s
  router_defaults: {watchdog: %s}
  routers: [{name: r0, routes: {34: 2}}, {name: r1, routes: {32: 2}}, {name: r2, routes: {33: 2}}]
  nodes: [a, b, c]
  links: [a -- r0.1, b -- r1.1, c -- r2.1, r0.2 -- r1.3, r1.2 -- r2.3, r2.2 -- r0.3]
traffic: [{from: a, to: c, size: 1KiB, at: 100us}, {from: b, to: a, size: 1KiB, at: 100us}, {from: c, to: b, size: 1KiB, at: 100us}]`

const babblingAck = `
network: {routers: [r], nodes: [source, handler, other], links: [source -- r, r -- handler, r -- other]}
timing: {handler_delay: 100us}
interrupts: [{id: 3, source: source, handler: handler, at: 100us}]
faults: [{kind: babble, device: other, code: ack, id: 3, at: 110us}]`

func TestAdviceIsGivenOnlyWhereItApplies(t *testing.T) {
	const watchdog, parity, guard = "a router's watchdog", "parity misses", "guard_edges"
	for name, c := range map[string]storyCase{
		"no watchdog":         {fmt.Sprintf(stalledMemory, "off"), model.Deadlock, []string{watchdog}, nil},
		"a watchdog":          {fmt.Sprintf(stalledMemory, "100us"), model.Deadlock, []string{"until that node reads again"}, []string{watchdog}},
		"a cycle":             {fmt.Sprintf(cycleOfThree, "2008", "off"), model.Deadlock, []string{"cycles in the routes", watchdog}, nil},
		"a rev1 cycle":        {fmt.Sprintf(cycleOfThree, "rev1", "off"), model.Deadlock, []string{"cycles in the routes"}, []string{watchdog}},
		"a rev1 cycle, timed": {fmt.Sprintf(cycleOfThree, "rev1", "50us"), model.Deadlock, []string{"no watchdog spills a header"}, []string{watchdog}},
		"a rev1 router before a stalled node": {
			strings.Replace(fmt.Sprintf(stalledMemory, "100us"), "name: r,", "name: r, standard: rev1,", 1), model.Deadlock, nil, []string{"watchdog"},
		},
		"no router": {`
network: {nodes: [a, b], links: [a -- b]}
traffic: [{from: a, to: b, size: 256, at: 200us}]
faults: [{kind: stall, device: b, at: 100us}]`, model.Deadlock, nil, []string{"watchdog"}},
		"flipped bits": {`
network: {generate: {shape: line, size: 2}}
traffic: [{from: n0, to: n1, size: 20, count: 2}]
faults: [{kind: bit_flip, link: r0 -> r1, when: {code: data, nth: 9}, bits: [4, 5]}]`, model.PacketCorrupted, []string{parity}, []string{"silence"}},
		"no bit flipped": {`
signalling: code_nchar_code
network: {routers: [{name: r, support: ignore}], nodes: [a, b], links: [a -- r, r -- b]}
interrupts: [{id: 5, source: a, at: 101us}]
traffic: [{from: a, to: b, size: 20, at: 100us}]`, model.PacketCorrupted, []string{"r knows nothing of interrupts"}, []string{"parity"}},
		"a stranger babbles": {babblingAck, model.FalseAck, []string{guard}, nil},
		"a handler babbles": {
			strings.Replace(babblingAck, "handler: handler", "handler: [handler, other]", 1), model.FalseAck, []string{"babbled by other"}, []string{guard},
		},
	} {
		t.Run(name, c.hold)
	}
}

func TestUnsentPacketsAreGivenTheirOwnReason(t *testing.T) {
	const flow = "network: {standard: %s, generate: {shape: star, size: 2}}\ntraffic: [{from: n0, to: n1, size: 256, every: %s}]\n%s"
	for _, c := range []struct{ every, fault, reason, standard string }{
		{"10us", "", "more was offered than its way can carry; send less, or raise the rate of the busiest wire", "2008"},
		{"100us", "faults: [{kind: disconnect, link: n0 -- r0, at: 150us}]", "its link was down", "2008"},
		{"100us", "faults: [{kind: disconnect, link: n1 -- r0, at: 150us}]", "link n1 -- r0, which is down; a router's watchdog would spill a packet that has stopped", "2008"},
		{"100us", "faults: [{kind: stall, device: n1, at: 150us}]", "waits for n1 to read; a router's watchdog would spill a packet that has stopped", "2008"},
		{"100us", "faults: [{kind: disconnect, link: n1 -- r0, at: 150us}]", "link n1 -- r0, which is down", "rev1"},
		{"30us", "faults: [{kind: stall, device: n1, at: 150us, for: 500us}]", "which a fault may have held up", "2008"},
	} {
		o := play(t, flow, c.standard, c.every, c.fault)
		if !slices.ContainsFunc(o.Warnings, func(w string) bool { return strings.HasSuffix(w, c.reason) }) {
			t.Errorf("with %q, want %q in %q", c.fault, c.reason, o.Warnings)
		}
	}
}

// The reply to the first of two reads is held up past its timeout, or broken.
func TestRMAPTimeoutsAreCountedAndExplained(t *testing.T) {
	const reads = `
duration: 3ms
network: {generate: {shape: star, size: 2}}
traffic: [{from: n0, to: n1, rmap: read, size: 4, at: [100us, 2500us]}]
faults: [%s]`
	for _, c := range []struct {
		fault         string
		replies, late int64
		note, advice  string
	}{
		{"{kind: stall, device: n1, for: 2ms}", 2, 1, "1 timed out, 1 answered only after that", "the round trip includes"},
		{"{kind: parity_error, link: n1 -> r0, when: {code: data, nth: 5}}", 1, 0, "1 timed out\n", "no reply came"},
	} {
		o := play(t, reads, c.fault)
		var summary strings.Builder
		o.Print(&summary)
		m, said := o.Traffic[0].RMAP, summary.String()
		if m.TimedOut != 1 || m.Replies != c.replies || m.LateReplies != c.late || !strings.Contains(said, c.note) ||
			!strings.Contains(said, "warning: 1 RMAP command from n0 to n1 timed out") || !strings.Contains(said, c.advice) {
			t.Errorf("%+v\n%s", m, said)
		}
	}
}
