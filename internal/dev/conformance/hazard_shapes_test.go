package conformance

import (
	"fmt"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/model"
)

// hazardElsewhere plants a weakness in generated networks. In its text SHAPE
// stands for each of those, and DESIGN for the weakness or the cure.
type hazardElsewhere struct {
	rule           model.Rule
	weakness, cure string
	shapes         []string
	text           string
}

var (
	cyclicShapes = []string{"ring, size: 6", "mesh, size: 3x3", "torus, size: 4x4"}
	allShapes    = append([]string{"line, size: 4", "tree, size: 7"}, cyclicShapes...)
)

const oneRaise = "\ninterrupts: [{id: 3, source: n0, handler: n2, at: 100us}]"

var hazardsElsewhere = map[string]hazardElsewhere{
	"early-ack": {model.DuplicateDelivery, "1us", "auto", allShapes, `
network: {generate: {shape: SHAPE}, links: [{between: [r0, r2], rate: 2Mbit/s}]}
timing: {handler_delay: DESIGN}` + oneRaise},
	"crossed-waves": {model.EndlessLoop, "off", "auto", allShapes, `
network: {generate: {shape: SHAPE}, links: [{between: [r0, r3], delay: 3us}]}
timing: {isr_change: DESIGN}
faults: [{kind: babble, device: n1, reply: true}]` + oneRaise},
	"reset-on-disconnect": {model.NoOutcome, "[reset_on_disconnect]", "[]", allShapes, `
network: {generate: {shape: SHAPE}, node_defaults: {quirks: DESIGN}}
faults: [{kind: parity_error, link: r0 -> n0, at: 102us}]` + oneRaise},
	"non-atomic-isr": {model.DuplicateForward, "[non_atomic_isr]", "[]", cyclicShapes, `
network: {generate: {shape: SHAPE}, router_defaults: {quirks: DESIGN}}` + oneRaise},
	"babbling-ack": {model.FalseAck, "false", "true", allShapes, `
network: {generate: {shape: SHAPE}, router_defaults: {guard_edges: DESIGN}}
faults: [{kind: babble, device: n3, reply: true}]` + oneRaise},
	"short-queue": {model.FIFOOverflow, "4", "32", allShapes, `
network: {generate: {shape: SHAPE}, router_defaults: {fifo_depth: DESIGN}, nodes: [slow], links: [{between: [r2, slow], rate: 5Mbit/s}]}
interrupts: [{id: 0-15, source: n0, handler: slow, at: 100us}]`},
	"stale-code": {model.DuplicateDelivery, "[queue_while_down]", "[]", cyclicShapes, `
network: {generate: {shape: SHAPE}, router_defaults: {quirks: DESIGN}}
faults: [{kind: disconnect, link: r0 -- r1, at: 95us, for: 50us}]` + oneRaise},
	"legacy-tick": {model.FalseTick, "true", "false", allShapes, `
network:
  generate: {shape: SHAPE}
  routers: [{name: r3, ports: {1: {send_interrupts: DESIGN, send_acks: DESIGN}}}]
  nodes: [{name: n3, support: legacy}]
time_codes: {master: n1, at: [50us, 70us]}` + oneRaise},
	// Here the full buffer is a router's, behind a packet that waits for n2.
	"run-without-fct": {model.PacketLost, "2008", "rev1", allShapes, `
network: {generate: {shape: SHAPE}, standard: DESIGN}
traffic: [{from: n0, to: n2, size: 1000, at: 30us}, {from: n3, to: n0, size: 8, at: 150us}]
faults: [{kind: stall, device: n2, for: 190us}, {kind: disconnect, link: n0 -- r0, at: 100us, for: 5us}]`},
}

func TestHazardsFollowTheWeaknessToOtherTopologies(t *testing.T) {
	for name := range hazardPairs {
		h, planted := hazardsElsewhere[name]
		if !planted {
			t.Errorf("%s is shown on no other topology", name)
		}
		for _, shape := range h.shapes {
			t.Run(fmt.Sprint(name, " on ", shape), func(t *testing.T) {
				with := func(design string) *outcome {
					return play(t, "duration: 200us%s", strings.NewReplacer("SHAPE", shape, "DESIGN", design).Replace(h.text))
				}
				with(h.weakness).storyOf(h.rule)
				with(h.cure).mustPass()
			})
		}
	}
}
