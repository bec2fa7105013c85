package conformance

import (
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// Spec 2.5.1b, 2.5.1c, 2.5.1d.
func TestNodeSendsOnlyItsPermittedIdentifiers(t *testing.T) {
	specPlay(t, specStar("nodes: [{name: n0, ports: {1: {send_interrupts: [3, 4]}}}, {name: n1, ports: {1: {send_acks: 4}}}]"),
		"interrupts: [{id: 2-4, source: n0, handler: n1, at: 100us}]").mustPass().
		wantCodes("n0", spw.InterruptRefused, "I2").wantWire("n0", "r0", "I3 I4").
		wantCodes("n1", spw.AckRefused, "A3").wantWire("n1", "r0", "A4")
}

// Spec 2.5.1b, 2.5.1f, 2.5.1g; Report 3.2.1, which asks for ranges.
func TestRouterPortTakesOnlyItsPermittedIdentifiers(t *testing.T) {
	specPlay(t, specStar("routers: [{name: r0, ports: {1: {receive_interrupts: 3-4}, 2: {receive_acks: 4-7}}}]"),
		"interrupts: [{id: 2-4, source: n0, handler: n1, at: 100us}]").mustPass().
		wantCodes("r0", spw.CodeRefused, "I2 A3").wantWire("r0", "n2", "I3 I4 A4")
}

// Spec 2.5.1a, 2.5.1e, 2.5.2a, 2.5.2b; Report 3.1.5.
func TestEdgeRouterKeepsABabblerOut(t *testing.T) {
	const babble = "faults: [{kind: babble, device: n2, id: 3, at: 50us}, {kind: babble, device: n2, id: 3, reply: true}]"
	open := specPlay(t, specStar(""), specRaise, babble)
	open.storyOf(model.FalseInterrupt)
	open.storyOf(model.FalseAck)
	specPlay(t, specStar("router_defaults: {guard_edges: true}"), specRaise, babble).mustPass().
		wantCodes("r0", spw.CodeRefused, "I3 A3").wantWire("r0", "n3", "I3 A3")
}

// Spec 2.5.2a, 2.5.2b. Two wrong bits pass the parity check, and turn 3 into 0.
func TestDamagedBitsForgeAnInterrupt(t *testing.T) {
	o := specPlay(t, specStar(""), "interrupts: [{id: 3, source: n0, handler: n1, at: 100us}, {id: 0, handler: n2}]\n",
		"faults: [{kind: bit_flip, link: n0 -> r0, bits: [6, 7], when: {code: interrupt}}]").
		wantCodes("", spw.InterruptDelivered, "I0").wantCodes("", spw.LinkErrorDetected, "")
	if story := o.storyOf(model.FalseInterrupt); !strings.Contains(story, "made by damaged bits at r0") {
		t.Errorf("the story does not name the cause:\n%s", story)
	}
}

// Spec 2.5.2c, 2.5.2d. A bit is guarded for 5 us after each change, in routers and in nodes.
func TestBitMayNotChangeAgainWithinISRChange(t *testing.T) {
	const guard = "timing: {isr_change: 5us, handler_delay: 10us}\n"
	for links, guarded := range map[string]string{"": "r0", "links: [n2 -- n0]": "n0"} {
		specPlay(t, specStar(links), guard, specRaise, `faults:
  - {kind: babble, device: n2, code: ack, id: 3, at: 104.5us}
  - {kind: babble, device: n2, code: interrupt, id: 3, at: 115us}`).mustPass().
			wantCodes(guarded, spw.CodeSwallowed, "A3 I3").wantBits(guarded, "+3 -3")
	}
	specPlay(t, specStar(""), guard, specRaise, "faults: [{kind: babble, device: n2, code: ack, id: 3, at: 105.5us}]").
		wantCodes("r0", spw.CodeSwallowed, "").storyOf(model.FalseAck)
}

// Spec 2.6b.
func TestSoftwareAcknowledgeComesLateWithALongTail(t *testing.T) {
	o := play(t, "%s", specStar("")+`
duration: 1s
timing: {handler_delay: 10us, router_timeout: 10ms}
interrupts: [{id: 3, source: n0, handler: n1, every: asap, count: 3000, software_ack: {median: 20us, p99: 200us}}]`).mustPass()
	delivered := o.at("n1", spw.InterruptDelivered)
	var delays []float64
	for i, ack := range o.at("n1", spw.AckSent) {
		delays = append(delays, (ack.At-delivered[i].At).Microseconds()-10)
	}
	slices.Sort(delays)
	if len(delays) != 3000 {
		t.Fatalf("%d acknowledges, want 3000", len(delays))
	}
	// Each margin is over three standard errors.
	if least, median, p99 := delays[0], delays[1500], delays[2970]; least < 0 || median < 18.5 || median > 21.5 || p99 < 160 || p99 > 250 {
		t.Errorf("the delays are at least %v us, with median %v and p99 %v; want 20 and 200", least, median, p99)
	}
}

// Spec 2.6b, its note.
func TestSoftwareAcknowledgeAfterTheTimeoutAnswersTheWrongRaise(t *testing.T) {
	specPlay(t, specStar(""), specTimes,
		"interrupts: [{id: 3, source: n0, handler: n1, at: [100us, 175us], software_ack: {median: 70us, p99: 71us}}]").storyOf(model.FalseAck)
}

// Spec 2.6c.
func TestEveryOutputSendsCodesInOneOrder(t *testing.T) {
	specPlay(t, specStar("nodes: [slow], links: [{between: [r0, slow], rate: 2Mbit/s}]"), `interrupts:
  - {id: 9, source: n0, handler: n2, at: 100us}
  - {id: 2, source: n1, handler: n2, at: 100.3us}
  - {id: 7, source: n0, handler: n2, at: 100.6us}
  - {id: 1, source: n1, handler: n2, at: 100.9us}`).mustPass().
		wantWire("r0", "n3", "I9 I2 I7 I1 A9 A2 A7 A1").wantWire("r0", "slow", "I9 I2 I7 I1 A9 A2 A7 A1")
}
