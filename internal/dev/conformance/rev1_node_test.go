package conformance

import (
	"fmt"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
)

// twoWays gives n0 and n1 a link each to r0 and to r1.
func twoWays(n0, n1 string) string {
	return fmt.Sprintf("network: {routers: [r0, r1], nodes: [{name: n0, %s}, {name: n1, %s}], links: [n0 -- r0, r0 -- n1, n0 -- r1, {between: [r1, n1], rate: 10Mbit/s}]}\n", n0, n1)
}

// Rev.1 5.6.5.4b, 5.6.5.4e, 5.6.5.6c, 5.6.5.6g, 5.6.6i, 5.6.6j.
func TestRev1NodeTellsItsHostOfEveryCode(t *testing.T) {
	for _, c := range []struct{ source, handler, interrupts, acks string }{
		{ofRev1, ofRev1, "I3 I3", "A3 A3"},
		{ofRev1 + ", isr: per_link", ofRev1 + ", isr: per_link", "I3 I3", "A3 A3"},
		{of2008, ofRev1, "I3 I3", "A3"},
		{ofRev1, of2008, "I3", "A3 A3"},
	} {
		o := specPlay(t, twoWays(c.source, c.handler), specTimes, specRaise).mustPass().
			wantCodes("n1", spw.InterruptDelivered, c.interrupts).wantCodes("n0", spw.AckDelivered, c.acks).
			wantWire("n0", "r0", "I3").wantWire("n0", "r1", "I3").wantWire("n1", "r0", "A3").wantWire("n1", "r1", "A3")
		if in := o.Interrupts[0]; in.Acknowledged != 1 || in.Delivered-in.Redundant != 1 || in.TimedOut != 0 {
			t.Errorf("%v: the raise came to %+v", c, in)
		}
	}
}

// Rev.1 5.6.6b. A node is end-points and time-code registers, and nothing else.
func TestRev1NodeHasNoISR(t *testing.T) {
	specPlay(t, specStar(ofRev1), specTimes, specRaise, "faults: [{kind: isr_flip, device: n1, id: 3, at: 90us}]").mustPass().
		wantBits("n0", "").wantBits("n1", "").wantBits("n2", "").wantBits("r0", "+3 -3").wantCodes("n0", spw.AckDelivered, "A3")
}

func TestTheCheckerStillFindsFalseCodesAtARev1Node(t *testing.T) {
	for name, pair := range hazardPairs {
		if pair.rule == model.PacketLost {
			continue
		}
		revised := func(name string) string {
			return strings.Replace(hazardText(t, name), "\nnetwork:\n", "\nnetwork:\n  standard: rev1\n", 1)
		}
		if o := play(t, "%s", revised("hazard-"+name)); !o.broke(pair.rule) {
			t.Errorf("hazard-%s does not break %s under Rev.1", name, pair.rule)
		}
		play(t, "%s", revised("hazard-"+name+"-cured")).mustPass()
	}
	// The second copy comes when the first has been answered, and each link carries both answers.
	twice := specPlay(t, "network: {standard: rev1, nodes: [n0, n1], links: [n0 -- n1, {between: [n0, n1], rate: [2Mbit/s, 100Mbit/s]}]}\n",
		"timing: {handler_delay: 1us}\n", specRaise)
	if story := twice.storyOf(model.FalseAck); !strings.Contains(story, "twice by one link") {
		t.Error(story)
	}
	specPlay(t, specStar(ofRev1), specRaise, "faults: [{kind: babble, device: n2, code: interrupt, id: 3, at: 50us}]").storyOf(model.FalseInterrupt)
}

// Rev.1 5.6.5.4c. The raise at 125 us goes out, though r0 still holds its bit and discards it.
func TestRev1HostKeepsItsGapBetweenInterrupts(t *testing.T) {
	o := specPlay(t, specStar(ofRev1), specTimes, specRaises("unack", "100us, 119us, 125us, 150us")).mustPass().
		wantRefusals("n0", spw.InterruptRefused, "too_soon").wantWire("n0", "r0", "I3 I3 I3").wantCodes("n1", spw.InterruptDelivered, "I3 I3")
	if in := o.Interrupts[0]; in.Merged != 1 || in.Lost != 0 {
		t.Errorf("the raises came to %+v", in)
	}
	for _, handler := range []string{of2008, ofRev1} { // with auto times none is discarded
		o = specPlay(t, twoWays(ofRev1, handler), "interrupts: [{id: 3, mode: unack, source: n0, handler: n1, every: asap, count: 5}]").mustPass()
		if in := o.Interrupts[0]; in.Sent != 5 || in.Delivered-in.Redundant != 5 {
			t.Errorf("%s: the raises came to %+v", handler, in)
		}
	}
}

// Rev.1 5.6.5.4d, 5.6.5.6e.
func TestRev1HostsOutwaitEachWave(t *testing.T) {
	o := specPlay(t, twoWays(ofRev1, ofRev1), "interrupts: [{id: 3, source: n0, handler: n1, every: asap, count: 2}]").mustPass()
	wave := timing.NewPlan(o.sc).Wave
	answer := o.nthAt("n1", spw.AckSent, 0) - o.nthAt("n1", spw.InterruptDelivered, 0)
	if interval := o.nthAt("n0", spw.InterruptSent, 1) - o.nthAt("n0", spw.InterruptSent, 0); answer <= wave || interval <= 2*wave+answer {
		t.Errorf("a wave lasts %s, the answer takes %s, and raises are %s apart", wave, answer, interval)
	}
	specPlay(t, specStar(ofRev1), specTimes, specRaises("ack", "100us, 105us, 125us, 135us")).mustPass().
		wantRefusals("n0", spw.InterruptRefused, "too_soon too_soon").wantWire("n0", "r0", "I3 I3")
}

// Rev.1 5.6.5.6f. The host gives up, and no ISR of the handler's keeps the late answer in.
func TestRev1LateAcknowledgeDiesAtTheFirstRouter(t *testing.T) {
	o := specPlay(t, specStar(ofRev1), strings.Replace(specTimes, "10us", "60us", 1), specRaise).mustPass().
		wantWire("n1", "r0", "A3").wantWire("r0", "n0", "").wantBits("r0", "+3 -3:timer")
	o.wantSpan("the wait of n0", o.nthAt("n0", spw.ISRTimeout, 0)-specMicros(100), 50)
	if !strings.Contains(strings.Join(o.Warnings, "\n"), "router_timeout is 40us") || o.Interrupts[0].TimedOut != 1 {
		t.Errorf("the warnings are %q, and the raise came to %+v", o.Warnings, o.Interrupts[0])
	}
}

// Rev.1 5.6.5.1b, 5.6.5.1c, 5.6.5.1d, 5.6.5.6d, 5.6.5.6h.
func TestRev1NodeDropsTheCodesThatItDoesNotSupport(t *testing.T) {
	specPlay(t, twoWays(ofRev1, ofRev1+", support: ignore"), specTimes, specRaise).wantCodes("n1", spw.InterruptDelivered, "")
	specPlay(t, twoWays(ofRev1+", support: ignore", ofRev1), specTimes, specRaise).wantRefusals("n0", spw.InterruptRefused, "unsupported")
	specPlay(t, twoWays(ofRev1, ofRev1+", support: unack_only"), specTimes, specRaise).wantCodes("n1", spw.InterruptDelivered, "I3 I3").wantWire("n1", "r0", "")
	specPlay(t, twoWays(ofRev1+", support: unack_only", ofRev1), specTimes, specRaise).wantWire("r0", "n0", "A3").wantCodes("n0", spw.AckDelivered, "")
}

// Rev.1 5.5.9.
func TestRev1RequestOutsideRunIsDiscarded(t *testing.T) {
	specPlay(t, specStar(ofRev1), specRaises("ack", "10us")).wantRefusals("n0", spw.InterruptRefused, "link_down").wantWire("n0", "r0", "")
}

// Rev.1 5.6.4.3, 5.6.4.4, 5.6.4.5, 5.6.4.6, 5.6.4.8. Time-codes do pass a register, which hides the second copy.
func TestRev1NodeTicksOnceForTwoCopiesOfATimeCode(t *testing.T) {
	specPlay(t, twoWays(ofRev1, ofRev1), "time_codes: {master: n0, at: [100us, 200us]}").mustPass().
		wantWire("r0", "n1", "T1 T2").wantWire("r1", "n1", "T1 T2").wantWire("r0", "n0", "").wantCodes("n1", spw.Tick, "T1 T2")
}

// Rev.1 5.6.5.5j, 5.6.5.5k, 5.6.5.7f. A node has no timeout to judge, unless its host waits for an acknowledge.
func TestRev1MarginsAskOfRoutersAWaveOrARoundTrip(t *testing.T) {
	for mode, waves := range map[string]spw.Time{"unack": 1, "ack": 2} {
		plan := timing.NewPlan(nettest.Load(t, "%s", specStar(ofRev1)+specTimes+specRaises(mode, "100us")))
		least := map[timing.Key]spw.Time{}
		for _, m := range plan.Margins() {
			least[m.Key] = m.Least
		}
		answer := (waves - 1) * specMicros(10)
		if _, waits := least[timing.NodeTimeout]; least[timing.RouterTimeout] != waves*plan.Wave+answer || least[timing.SourceGap] != waves*plan.Wave || waits != (mode == "ack") {
			t.Errorf("%s: a wave lasts %s, and the times must exceed %v", mode, plan.Wave, least)
		}
	}
}
