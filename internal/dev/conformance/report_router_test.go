package conformance

import (
	"fmt"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// Report 2.3.2.2.1.
func TestNodeNeitherEchoesNorForwards(t *testing.T) {
	specPlay(t, specStar("nodes: [behind], links: [n2 -- behind]"), specRaise).mustPass().
		wantWire("r0", "n2", "I3 A3").wantWire("n2", "r0", "").wantWire("n2", "behind", "").wantWire("n1", "r0", "A3")
}

// Report 2.3.2.4, 3.1.1. Thirty nodes raise all 32 identifiers at one instant.
func TestNoInterruptIsLostBehindASlowPort(t *testing.T) {
	const network = `
network:
  generate: {shape: star, size: 30}
  routers: [{name: r0, fifo_depth: %d}]
  nodes: [obc]
  links: [{between: [r0, obc], rate: 2Mbit/s}]
interrupts:
%s`
	var own string
	var all []string
	for id := range 32 {
		own += fmt.Sprintf("  - {id: %d, source: n%d, handler: obc, at: 100us}\n", id, id%30)
	}
	for n := range 30 {
		all = append(all, fmt.Sprint("n", n))
	}
	shared := fmt.Sprintf("  - {id: 0-31, mode: unack, source: [%s], handler: obc, at: 100us}", strings.Join(all, ", "))
	for name, load := range map[string]string{"each raises its own": own, "each raises all": shared} {
		t.Run(name, func(t *testing.T) {
			o := play(t, network, 32, load).mustPass()
			for _, in := range o.Interrupts {
				if in.Delivered != 1 || in.Lost != 0 {
					t.Errorf("%+v", in)
				}
			}
			if wait := o.nthAt("obc", spw.InterruptDelivered, 31) - o.nthAt("r0", spw.ISRSet, 31); wait < specMicros(31*7) {
				t.Errorf("the last code waited only %s, so the queue did not fill", wait)
			}
			short := play(t, network, 4, load)
			if story := short.storyOf(model.FIFOOverflow); !strings.Contains(story, "fifo_depth is 4") || len(short.at("obc", spw.InterruptDelivered)) >= 32 {
				t.Errorf("a short queue lost nothing, or the story is silent on it:\n%s", story)
			}
		})
	}
}

// The service orders of flight routers. Codes gather while the slow port sends
// interrupt 5: interrupts 9, 2, 7 and 1, then acknowledges 12 and 11.
func TestWaitingCodesAreServedInTheChosenOrder(t *testing.T) {
	for options, want := range map[string]string{
		"code_order: fifo":                                 "A12 A11 I9 I2 I7 I1",
		"code_order: lowest_id":                            "A11 A12 I1 I2 I7 I9",
		"code_order: round_robin":                          "A11 A12 I7 I9 I1 I2",
		"code_priority: interrupts":                        "I9 I2 I7 I1 A12 A11",
		"code_order: lowest_id, code_priority: interrupts": "I1 I2 I7 I9 A11 A12",
	} {
		specPlay(t, specStar("routers: [{name: r0, "+options+"}], nodes: [slow], links: [{between: [r0, slow], rate: 2Mbit/s}]"), `interrupts:
  - {id: 12, source: n0, handler: n1, at: 100us, timing: {handler_delay: 105.5us}}
  - {id: 11, source: n0, handler: n1, at: 150us, timing: {handler_delay: 55.8us}}
  - {id: 5, mode: unack, source: n0, at: 200us}
  - {id: 9, mode: unack, source: n0, at: 204.5us}
  - {id: 2, mode: unack, source: n0, at: 204.8us}
  - {id: 7, mode: unack, source: n0, at: 205.1us}
  - {id: 1, mode: unack, source: n0, at: 205.4us}`).mustPass().wantWire("r0", "slow", "I12 I11 I5 "+want)
	}
}

// Report 2.3.2.7.
func TestCodesForALinkThatLeavesRunAreDropped(t *testing.T) {
	const load = `
interrupts: [{id: 1-4, mode: unack, source: n0, at: 100us}, {id: 5, mode: unack, source: n0, at: 115us}]
faults: [{kind: disconnect, link: r0 -- slow, at: 105us, for: 5us}]`
	for quirk, want := range map[string]string{"": "I1", "queue_while_down": "I1 I2 I3 I4 I5"} {
		specPlay(t, specStar("routers: [{name: r0, quirks: ["+quirk+"]}], nodes: [slow], links: [{between: [r0, slow], rate: 2Mbit/s}]"), load).
			wantWire("r0", "slow", want)
	}
}

// Report 3.1.3.
func TestDisconnectLeavesBitsAndTimersAlone(t *testing.T) {
	for quirk, want := range map[string]string{"": "+3 -3", "reset_on_disconnect": "+3 -3:reset"} {
		specPlay(t, specStar("router_defaults: {quirks: ["+quirk+"]}, node_defaults: {quirks: ["+quirk+"]}"), specRaise,
			"timing: {handler_delay: 60us}\nfaults: [{kind: disconnect, link: n0 -- r0, at: 105us, for: 5us}]").
			wantBits("r0", want).wantBits("n0", want)
	}
}

// Report 3.1.5, 3.2.1.
func TestRefusedCodesAreCountedAndSwitchThePortOff(t *testing.T) {
	const babble = "faults: [{kind: babble, device: n2, id: 3, at: 50us, every: 10us, for: 100us}]"
	for limit, want := range map[string]string{"0": "10 Run", "11": "10 Run", "4": "4 off"} {
		o := specPlay(t, specStar("router_defaults: {guard_edges: true, disable_after: "+limit+"}"), specRaise, babble).
			mustPass().wantCodes("n0", spw.AckDelivered, "A3")
		link := o.Links[2]
		if link.State != "Run" && len(o.at("r0", spw.PortSwitchedOff)) == 1 {
			link.State = "off"
		}
		o.wantText("with disable_after "+limit, fmt.Sprint(link.RefusedCodes, " ", link.State), want)
	}
}

// Report 3.2.1.
func TestColdSpareTakesOver(t *testing.T) {
	specPlay(t, `
network: {routers: [main, {name: spare, power: off}], nodes: [n0, n1], links: [n0 -- main, main -- n1, n0 -- spare, spare -- n1]}
changes: [{at: 200us, device: main, set: {power: off}}, {at: 200us, device: spare, set: {power: on}}]
`, specRaises("ack", "100us, 210us, 300us")).mustPass().
		wantWire("main", "n1", "I3").wantWire("spare", "n1", "I3").
		wantRefusals("n0", spw.InterruptRefused, "link_down").wantCodes("n0", spw.AckDelivered, "A3 A3")
	o := specPlay(t, specStar("links: [n0 -- r0], nodes: [{name: n0, ports: {2: {start: disabled}}}]"), specRaises("ack", "100us, 300us"),
		"changes: [{at: 200us, device: n0, set: {ports: {1: {start: disabled}, 2: {start: start}}}}]").mustPass()
	var ports []spw.PortNumber
	for _, e := range o.at("n0", spw.AckDelivered) {
		ports = append(ports, e.Port)
	}
	o.wantText("the ports that brought acknowledges", fmt.Sprintf("%d", ports), "[1 2]")
}
