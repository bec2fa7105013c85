package conformance

import (
	"fmt"
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/plan/analysis"
	"github.com/spwemu/spwemu/internal/spw"
)

const rev1Ring = "network: {standard: rev1, generate: {shape: ring, size: 3}}\n"

// Rev.1 5.6.5.5d, 5.6.5.5l, 5.6.5.7g. In a ring each router gets a second copy of each code.
func TestRev1RouterRelaysEachCodeOnce(t *testing.T) {
	o := specPlay(t, rev1Ring, specTimes, specRaise).mustPass().
		wantWire("r0", "r1", "I3").wantWire("r1", "r0", "A3").wantWire("r0", "n0", "A3").wantWire("r2", "n2", "I3 A3").
		wantCodes("r2", spw.CodeIgnored, "I3 A3").wantCodes("", spw.ISRTimeout, "")
	for _, router := range []string{"r0", "r1", "r2"} {
		o.wantBits(router, "+3 -3")
	}
}

// Rev.1 5.6.5.5f, 5.6.5.5h, 5.6.5.5i, 5.6.5.5m, 5.6.5.7h.
func TestRev1RelayBitsClearByTheirOwnTimersOrAReset(t *testing.T) {
	o := specPlay(t, specStar(ofRev1), specTimes, `interrupts:
  - {id: 3, mode: unack, source: n0, handler: n1, at: [100us, 200us]}
  - {id: 4, mode: unack, source: n0, handler: n1, at: 110us, timing: {router_timeout: 15us}}
faults: [{kind: reset, device: r0, at: 210us}]`).mustPass().wantBits("r0", "+3 +4 -4:timer -3:timer +3 -3:reset")
	o.wantSpan("the timer of 3", o.nthAt("r0", spw.ISRCleared, 1)-o.nthAt("r0", spw.ISRSet, 0), 40)
	o.wantSpan("the timer of 4", o.nthAt("r0", spw.ISRCleared, 0)-o.nthAt("r0", spw.ISRSet, 1), 15)
}

// Rev.1 5.6.5.5a, 5.6.5.5b, 5.6.5.5c, 5.6.5.7a, 5.6.5.7b, 5.6.5.7c, 5.6.5.7d.
func TestRev1RouterPortsCanBarEachCodeEachWay(t *testing.T) {
	for options, toN2 := range map[string]string{
		"ports: {}": "I3 A3",
		"ports: {1: {receive_interrupts: false}}": "",
		"ports: {3: {send_interrupts: false}}":    "A3",
		"ports: {2: {receive_acks: false}}":       "I3",
		"ports: {3: {send_acks: false}}":          "I3",
		"support: unack_only":                     "I3",
	} {
		specPlay(t, specStar(ofRev1+", router_defaults: {"+options+"}"), specTimes, specRaise).wantWire("r0", "n2", toN2)
	}
}

// Rev.1 5.6.5.1e.
func TestRev1AllowsOneAcknowledger(t *testing.T) {
	for _, c := range []struct {
		network, mode string
		refused       bool
	}{
		{ofRev1, "ack", true}, {"nodes: [{name: n2, standard: rev1}]", "ack", true}, {ofRev1, "unack", false}, {of2008, "ack", false},
		{ofRev1 + ", nodes: [{name: n2, power: off}]", "ack", false}, {ofRev1 + ", nodes: [{name: n2, support: unack_only}]", "ack", false},
	} {
		specPlay(t, specStar(c.network), fmt.Sprintf("interrupts: [{id: 3, mode: %s, source: n0, handler: [n1, n2], at: 100us}]", c.mode)).
			mustPass().wantFinding(analysis.SeveralAcknowledgers, c.refused)
	}
}

// Rev.1 5.6.3a, 5.6.3b, 5.6.3e, 5.6.3f, 5.6.5.2, 5.6.5.3. Two flipped bits keep the parity,
// and turn the type of interrupt 3 from 10 into 01, which would follow time-code 2.
func TestRev1DevicesDiscardReservedCodes(t *testing.T) {
	var bytes []spw.Code
	for _, e := range specPlay(t, specStar(ofRev1), specRaise, "time_codes: {master: n0, at: 50us}").wireSymbols("r0", "n2") {
		if e.Symbol().Kind == spw.Broadcast {
			bytes = append(bytes, e.Code)
		}
	}
	if !slices.Equal(bytes, []spw.Code{0b00_000001, 0b10_0_00011, 0b10_1_00011}) {
		t.Errorf("the codes are %08b", bytes)
	}
	for _, wire := range []string{"n0 -> r0", "r0 -> n1"} {
		o := specPlay(t, specStar(ofRev1), specRaise, "time_codes: {master: n0, at: [50us, 60us]}\n",
			"faults: [{kind: bit_flip, link: "+wire+", when: {code: interrupt}, bits: [12, 13]}]").
			wantCodes("n1", spw.InterruptDelivered, "").wantCodes("n1", spw.Tick, "T1 T2").wantCodes("", spw.LinkErrorDetected, "")
		if wire == "n0 -> r0" {
			o.wantWire("r0", "n1", "T1 T2")
		}
	}
}

// Rev.1 5.6.3d. All three wait for one slow NULL, the least urgent first.
func TestRev1CodesLeaveByPriority(t *testing.T) {
	specPlay(t, "network: {standard: rev1, nodes: [a, b], links: [{between: [a, b], rate: [2Mbit/s, 1Gbit/s]}]}\n", `interrupts:
  - {id: 1, mode: unack, source: a, handler: b, at: 100us}
  - {id: 2, source: b, handler: a, at: 100us, timing: {handler_delay: 10ns}}
time_codes: {master: a, at: 100.05us}`).wantWire("a", "b", "T1 A2 I1")
}

// Rev.1 5.6.4.7, 5.6.4.9. Time-code 2 is lost, so r0 only stores 3, and n1 only stores 4.
func TestRev1InvalidTimeCodeIsOnlyStored(t *testing.T) {
	specPlay(t, specStar(ofRev1), `time_codes: {master: n0, every: 100us, count: 5}
faults: [{kind: disconnect, link: n0 -- r0, at: 195us, for: 10us}]`).mustPass().wantWire("r0", "n1", "T1 T4 T5").wantCodes("n1", spw.Tick, "T1 T5")
}
