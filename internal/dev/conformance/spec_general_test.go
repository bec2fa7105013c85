package conformance

import (
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/spw"
)

// Spec 2.1b; Report 2.3.2.5.
func TestLatencyIsAFewBitsForEachLink(t *testing.T) {
	o := specPlay(t, "network: {generate: {shape: line, size: 4}, delay: 7ns}\n",
		"interrupts: [{id: 3, source: n0, handler: n3, mean_gap: 50us}]\nduration: 10ms").mustPass()
	const links, routers, bit = 5, 4, 10
	least, most := float64(links*(16*bit+7)+routers*200), float64(links*(24*bit+7)+routers*200)
	if in := o.Interrupts[0]; in.Delivered < 100 || in.Latency.Min < least || in.Latency.Max > most {
		t.Errorf("%d deliveries took %+v ns, want %v to %v", in.Delivered, in.Latency, least, most)
	}
}

// Spec 2.1c; Report 2.3.2.3, 2.3.2.8.
func TestInterruptPassesALinkThatPacketsBlock(t *testing.T) {
	o := specPlay(t, specStar(""), specRaise, `
traffic: [{from: n0, to: n1, size: 1KiB, at: 30us}]
faults: [{kind: stall, device: n1, for: 500us}]`).mustPass().wantCodes("n0", spw.AckDelivered, "A3")
	for _, wire := range [][2]string{{"n0", "r0"}, {"r0", "n1"}} {
		sent := o.wireSymbols(wire[0], wire[1])
		i := slices.IndexFunc(sent, func(e spw.Event) bool { return e.Symbol().Kind == spw.Broadcast })
		data := func(e spw.Event) bool { return e.Symbol().Kind == spw.Data && e.At < specMicros(500) }
		if !slices.ContainsFunc(sent[:i], data) || slices.ContainsFunc(sent[i:], data) {
			t.Errorf("%v was not blocked in the middle of a packet", wire)
		}
	}
	if latency := o.Interrupts[0].Latency.Max; latency > 2*240+200 {
		t.Errorf("it took %v ns, more than on idle links", latency)
	}
}

// Spec 2.2e, 2.2h, 2.3.3a.
func TestEveryHandlerGetsTheInterruptAndAcknowledges(t *testing.T) {
	specPlay(t, specStar(""), "interrupts: [{id: 3, source: n0, handler: [n1, n2], at: 100us}]").mustPass().
		wantCodes("n1", spw.InterruptDelivered, "I3").wantCodes("n2", spw.InterruptDelivered, "I3").
		wantWire("n1", "r0", "A3").wantWire("n2", "r0", "A3").wantWire("n3", "r0", "").
		wantCodes("n3", spw.InterruptDelivered, "").wantCodes("n0", spw.AckDelivered, "A3")
}

// Spec 2.2g, 2.2i, 2.4.1a, 2.4.1b.
func TestBothModesRunAtOnceAndOnlyOneIsAcknowledged(t *testing.T) {
	specPlay(t, specStar(""), `interrupts:
  - {id: 3, source: n0, handler: n1, at: 100us}
  - {id: 4, mode: unack, source: n0, handler: n1, at: 100us}`).mustPass().
		wantCodes("n1", spw.InterruptDelivered, "I3 I4").wantWire("n1", "r0", "A3").wantCodes("n0", spw.AckDelivered, "A3")
}

// Spec 2.2j. While n0 sends one symbol at 2 Mbit/s, it comes to owe one of every
// kind, the least urgent first.
func TestTransmitterPicksByPriority(t *testing.T) {
	o := specPlay(t, `
network: {nodes: [n0, n1], links: [{between: [n0, n1], rate: [2Mbit/s, 100Mbit/s]}]}
timing: {handler_delay: 1us}
interrupts:
  - {id: 1, mode: unack, source: n0, handler: n1, at: 200us}
  - {id: 2, source: n0, handler: n1, at: 205.4us}
  - {id: 3, source: n1, handler: n0, at: 205us}
time_codes: {master: n0, at: 206.8us}
traffic:
  - {from: n0, to: n1, size: 0, at: 204.5us}
  - {from: n1, to: n0, size: 8, at: 204us}`)
	var got string
	for _, e := range o.wireSymbols("n0", "n1") {
		if e.At >= specMicros(200) {
			got += e.Symbol().String() + " "
		}
	}
	o.wantText("the wire", got, "B:81 B:01 B:a3 B:82 FCT D:21 EOP ")
}

// Spec 2.2k.
func TestEveryPortCarriesBothKindsOfCode(t *testing.T) {
	o := specPlay(t, specStar(""), `interrupts:
  - {id: 0, source: n0, handler: n1, at: 100us}
  - {id: 1, source: n1, handler: n2, at: 200us}
  - {id: 2, source: n2, handler: n3, at: 300us}
  - {id: 3, source: n3, handler: n0, at: 400us}`).mustPass()
	o.wantCodes("", spw.InterruptDelivered, "I0 I1 I2 I3").wantCodes("", spw.AckDelivered, "A0 A1 A2 A3")
}

// Spec 2.2l.
func TestUnackOnlyDeviceDropsAcknowledges(t *testing.T) {
	specPlay(t, specStar("routers: [{name: r0, support: unack_only}]"), specRaise).mustPass().
		wantWire("n1", "r0", "A3").wantWire("r0", "n0", "").wantBits("r0", "+3 -3:timer")
	specPlay(t, specStar("nodes: [{name: n2, support: unack_only}]"), specRaise).mustPass().
		wantWire("r0", "n2", "I3 A3").wantBits("n2", "+3 -3:timer")
	specPlay(t, specStar("nodes: [{name: n1, support: unack_only}]"), specRaise).mustPass().
		wantCodes("n1", spw.InterruptDelivered, "I3").wantWire("n1", "r0", "")
}

// Spec 2.1a, 2.2m.
func TestDeviceWithoutSupportDropsBothCodes(t *testing.T) {
	specPlay(t, "network: {generate: {shape: ring, size: 3}, routers: [{name: r2, support: ignore}]}\n", specRaise).mustPass().
		wantWire("r0", "r2", "I3 A3").wantWire("r2", "n2", "").wantBits("r2", "").
		wantCodes("n0", spw.AckDelivered, "A3").wantCodes("", spw.LinkErrorDetected, "")
	specPlay(t, specStar("nodes: [{name: n1, support: ignore}]"), specRaise).mustPass().
		wantWire("r0", "n1", "I3").wantBits("n1", "").wantCodes("n1", spw.InterruptDelivered, "")
	specPlay(t, specStar("nodes: [{name: n0, support: ignore}]"), specRaise).wantRefusals("n0", spw.InterruptRefused, "unsupported")
}

// Spec 2.2n; Report 3.2.1, which has the host told.
func TestRequestOutsideRunIsRefusedAndNeverSent(t *testing.T) {
	specPlay(t, specStar(""), specRaises("ack", "10us")).mustPass().
		wantRefusals("n0", spw.InterruptRefused, "link_down").wantWire("n0", "r0", "").wantBits("n0", "")
	specPlay(t, specStar(""), specTimes, specRaise, "faults: [{kind: disconnect, link: n1 -- r0, at: 105us, for: 2us}]").mustPass().
		wantRefusals("n1", spw.AckRefused, "link_down").wantWire("n1", "r0", "")
}

// Spec 2.2o. Node n0 reaches Run before it has sent an FCT, and its interrupt
// outranks that FCT. So the code finds n1 still in Connecting.
func TestCodeOutsideRunIsAnError(t *testing.T) {
	o := specPlay(t, `
network: {nodes: [n0, {name: n1, ports: {1: {start: auto}}}], links: [n0 -- n1]}
interrupts: [{id: 3, source: n0, handler: n1, every: asap, start: 0, count: 1}]`).mustPass()
	o.wantText("the first symbol", o.wireSymbols("n0", "n1")[0].Symbol().String(), "B:83").
		wantText("the error", o.at("n1", spw.LinkErrorDetected)[0].LinkError().String(), "sequence").wantBits("n1", "")
}

// Spec 2.2p, 2.3.2d, 2.3.3e; Report 2.3.2.2.
func TestISRStopsCopiesInACycle(t *testing.T) {
	o := specPlay(t, specRing, specRaise).mustPass().
		wantWire("r0", "r2", "I3 A3").wantWire("r1", "r2", "I3 A3").wantWire("r2", "n2", "I3 A3").
		wantCodes("r2", spw.CodeIgnored, "I3 A3")
	for _, router := range []string{"r0", "r1", "r2"} {
		o.wantBits(router, "+3 -3")
	}
}

// Spec 2.2q; Report 3.1.4.
func TestOneAtomicISRServesAllPorts(t *testing.T) {
	o := specPlay(t, specStar("links: [n0 -- r0]"), specRaise).mustPass().wantWire("n0", "r0", "I3 I3").wantWire("r0", "n1", "I3")
	o.wantSpan("the gap between the copies", o.nthAt("r0", spw.CodeIgnored, 0)-o.nthAt("r0", spw.ISRSet, 0), 0)
}

// Spec 2.2r, 2.2s, 2.3.2e, 2.3.3f.
func TestSharedISRHidesRedundantCodesFromTheHost(t *testing.T) {
	specPlay(t, specStar("links: [n1 -- r0, n2 -- r0]"), specRaise).mustPass().
		wantWire("r0", "n1", "I3 I3 A3").wantCodes("n1", spw.InterruptDelivered, "I3").wantBits("n1", "+3 -3").
		wantCodes("n2", spw.CodeIgnored, "I3 A3").wantBits("n2", "+3 -3")
}

// Spec 2.2r, 2.2s.
func TestPerLinkISRsLeaveRedundantCodesToTheHost(t *testing.T) {
	o := specPlay(t, specStar("links: [n0 -- r0, n1 -- r0], node_defaults: {isr: per_link}"), specRaise).mustPass().
		wantCodes("n1", spw.InterruptDelivered, "I3 I3").wantBits("n0", "+3 +3 -3 -3").wantCodes("n0", spw.AckDelivered, "A3")
	if in := o.Interrupts[0]; in.Redundant != 1 {
		t.Errorf("the second copy is not counted as redundant: %+v", in)
	}
}

// Spec 2.2t.
func TestResetZeroesTheISR(t *testing.T) {
	specPlay(t, specStar(""), specTimes, specRaises("ack", "100us, 200us"),
		"faults: [{kind: reset, device: r0, at: 105us}, {kind: reset, device: n0, at: 105us}]").mustPass().
		wantBits("r0", "+3 -3:reset +3 -3").wantBits("n0", "+3 -3:reset +3 -3").wantCodes("r0", spw.ISRTimeout, "")
}

// Spec 2.2u, 2.2v.
func TestPortWithoutPermitSendsNothing(t *testing.T) {
	specPlay(t, specStar("routers: [{name: r0, ports: {3: {send_interrupts: false}, 4: {send_acks: false}}}]"), specRaise).mustPass().
		wantWire("r0", "n2", "A3").wantWire("r0", "n3", "I3")
	specPlay(t, specStar("nodes: [{name: n0, ports: {1: {send_interrupts: false}}}]"), specRaise).
		wantRefusals("n0", spw.InterruptRefused, "not_permitted").wantWire("n0", "r0", "")
	specPlay(t, specStar("nodes: [{name: n1, ports: {1: {send_acks: false}}}]"), specRaise).
		wantRefusals("n1", spw.AckRefused, "not_permitted").wantWire("n1", "r0", "")
}

// Spec 2.2u, 2.2w.
func TestPortWithoutPermitReceivesNothing(t *testing.T) {
	specPlay(t, specStar("nodes: [{name: n2, ports: {1: {receive_interrupts: false}}}, {name: n3, ports: {1: {receive_acks: false}}}]"), specRaise).
		mustPass().wantWire("r0", "n2", "I3 A3").wantBits("n2", "").wantWire("r0", "n3", "I3 A3").wantBits("n3", "+3 -3:timer")
	specPlay(t, specStar("routers: [{name: r0, ports: {1: {receive_interrupts: false}}}]"), specRaise).wantWire("n0", "r0", "I3").wantBits("r0", "")
	specPlay(t, specStar("routers: [{name: r0, ports: {2: {receive_acks: false}}}]"), specRaise).wantWire("n1", "r0", "A3").wantBits("r0", "+3 -3:timer")
}

// The handler's second acknowledge is slow, and finds the router's bit set again by an upset.
func TestAcknowledgesOfTwoISRsAreNoDuplicate(t *testing.T) {
	specPlay(t, specStar("links: [{between: [n1, r0], delay: 2us}], nodes: [{name: n1, isr: per_link}]"), specTimes, specRaise,
		"faults: [{kind: isr_flip, device: r0, id: 3, at: 112us}]").mustPass().wantBits("r0", "+3 -3 +3:upset -3")
}
