package conformance

import (
	"fmt"
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/analysis"
	"github.com/spwemu/spwemu/internal/spw"
)

// wantFinding holds the analysis of the run's scenario to one check.
func (o *outcome) wantFinding(check analysis.Check, want bool) *outcome {
	o.t.Helper()
	findings := analysis.Analyze(o.sc).Findings
	if slices.ContainsFunc(findings, func(f analysis.Finding) bool { return f.Check == check }) != want {
		o.t.Errorf("finding %s: want %v, in %+v", check, want, findings)
	}
	return o
}

// Spec 2.2c, 2.3.1a, 2.5.2a.
func TestSecondSourceInAckModeIsAnError(t *testing.T) {
	const sources = "interrupts: [{id: 3, mode: %s, source: [n0, n2], handler: n1, at: 100us}]"
	specPlay(t, specStar(""), fmt.Sprintf(sources, "ack")).wantFinding(analysis.SeveralSources, true).storyOf(model.FalseAck)
	specPlay(t, specStar(""), fmt.Sprintf(sources, "unack")).mustPass().wantFinding(analysis.SeveralSources, false)
}

// Spec 2.3.1c, 2.3.4e, 2.3.4f.
func TestAcknowledgeClearsEveryBitAndStopsItsTimer(t *testing.T) {
	o := specPlay(t, specStar(""), specTimes, specRaise).mustPass().wantCodes("", spw.ISRTimeout, "")
	for _, device := range []string{"n0", "r0", "n1", "n2"} {
		o.wantBits(device, "+3 -3")
	}
}

// Spec 2.3.2a.
func TestRaiseIsIgnoredWhileItsBitIsSet(t *testing.T) {
	specPlay(t, specStar(""), specTimes, specRaises("ack", "100us, 105us")).mustPass().
		wantRefusals("n0", spw.InterruptRefused, "isr_busy").wantWire("n0", "r0", "I3").wantBits("n0", "+3 -3")
}

const specASAP = "interrupts: [{id: 3, source: n0, handler: n1, every: asap, count: 2}]\n"

// Spec 2.3.2b1.
func TestSourceWaitsItsGapAfterAnAcknowledge(t *testing.T) {
	o := specPlay(t, specStar(""), specTimes, specASAP).mustPass()
	o.wantSpan("t_G", o.nthAt("n0", spw.InterruptSent, 1)-o.nthAt("n0", spw.AckDelivered, 0), 20)
	specPlay(t, specStar(""), specTimes, specRaises("ack", "100us, 130us, 132us")).mustPass().
		wantRefusals("n0", spw.InterruptRefused, "too_soon").wantWire("n0", "r0", "I3 I3")
}

// Spec 2.3.2b2; Report 2.3.2.7.1.
func TestSourceRetriesOnlyAfterRecovery(t *testing.T) {
	o := specPlay(t, specStar(""), specTimes, specASAP, "faults: [{kind: parity_error, link: r0 -> n1, when: {code: interrupt}}]").
		mustPass().wantBits("n0", "+3 -3:timer +3 -3").wantCodes("n1", spw.InterruptDelivered, "I3")
	o.wantSpan("the retry", o.nthAt("n0", spw.InterruptSent, 1), 100+50+20)
}

// specDetour gives n0 and n1 a quick way to each other, and one of 5 us more.
const specDetour = "network: {generate: {shape: line, size: 2}, links: [{between: [r0, r1], delay: 5us}]}\n"

// Spec 2.3.2c, 2.5.2a.
func TestAutoSourceGapOutlastsTheAcknowledge(t *testing.T) {
	specPlay(t, specDetour, specASAP).mustPass().wantCodes("n0", spw.AckDelivered, "A3 A3")
	specPlay(t, specDetour, specASAP, "timing: {source_gap: 1us}").wantFinding(analysis.UnsafeTime, true).storyOf(model.FalseAck)
}

// Spec 2.3.3c, 2.5.2a.
func TestAutoHandlerDelayOutlastsTheInterrupt(t *testing.T) {
	specPlay(t, specDetour, specRaise).mustPass().wantCodes("n1", spw.InterruptDelivered, "I3")
	specPlay(t, specDetour, specRaise, "timing: {handler_delay: 1us}").wantFinding(analysis.UnsafeTime, true).storyOf(model.DuplicateDelivery)
}

// Spec 2.3.2d, 2.3.3e; Report 2.3.2.1, 2.3.2.2.1.
func TestRouterFloodsEveryPortButTheOneItHeardOn(t *testing.T) {
	specPlay(t, specStar(""), specRaise).mustPass().
		wantWire("r0", "n0", "A3").wantWire("r0", "n1", "I3").wantWire("r0", "n2", "I3 A3").wantWire("r0", "n3", "I3 A3")
}

// Spec 2.3.3b, 2.6b.
func TestHandlerAcknowledgesAfterItsDelay(t *testing.T) {
	o := specPlay(t, specStar(""), specTimes, specRaise).mustPass()
	o.wantSpan("t_H", o.nthAt("n1", spw.AckSent, 0)-o.nthAt("n1", spw.InterruptDelivered, 0), 10)
}

// Spec 2.3.3d. The acknowledge of n1 clears the bit of n2, whose software answers later.
func TestAcknowledgeIsIgnoredOnceItsBitIsClear(t *testing.T) {
	specPlay(t, specStar("nodes: [{name: n2, timing: {handler_delay: 30us}}]"),
		"interrupts: [{id: 3, source: n0, handler: [n1, n2], at: 100us, software_ack: {median: 1us, p99: 2us}}]").mustPass().
		wantWire("n1", "r0", "A3").wantWire("n2", "r0", "").wantRefusals("n2", spw.AckRefused, "isr_busy")
}

// Spec 2.3.3d. The acknowledge of n1 clears the bit of n2, whose old t_H would end during the next raise.
func TestHardwareHandlerStopsWaitingOnceItsBitIsClear(t *testing.T) {
	specPlay(t, specStar("nodes: [{name: n2, timing: {handler_delay: 105us}}]"), "timing: {handler_delay: 10us, source_gap: 20us}\n",
		"interrupts: [{id: 3, source: n0, handler: [n1, n2], at: [100us, 200us]}]").mustPass().
		wantWire("n1", "r0", "A3 A3").wantWire("n2", "r0", "")
}

// Spec 2.3.3e3, 2.3.3f3.
func TestAcknowledgeOfNothingIsIgnored(t *testing.T) {
	const stray = "faults: [{kind: babble, device: n2, code: ack, id: 3, at: 50us}]"
	specPlay(t, specStar("links: [n2 -- n0]"), specRaises("ack", "900us"), stray).mustPass().
		wantCodes("r0", spw.CodeIgnored, "A3").wantWire("r0", "n3", "I3 A3").
		wantCodes("n0", spw.CodeIgnored, "A3").wantCodes("n0", spw.AckDelivered, "A3")
}

// Spec 2.3.1c, 2.3.4b, 2.3.4c, 2.3.4d, 2.3.4g; Report 2.3.2.7.1. Nobody acknowledges 3 or 4.
func TestEachBitHasItsOwnResetTimer(t *testing.T) {
	o := specPlay(t, specStar(""), specTimes, "interrupts: [{id: 3, source: n0, at: 100us}, {id: 4, source: n0, at: 117us}]").mustPass()
	for device, timeout := range map[string]float64{"n0": 50, "r0": 40, "n1": 50} {
		o.wantBits(device, "+3 +4 -3:timer -4:timer")
		for i := range 2 {
			o.wantSpan("the timer of "+device, o.nthAt(device, spw.ISRTimeout, i)-o.nthAt(device, spw.ISRSet, i), timeout)
		}
	}
}

// Spec 2.3.4a; Report 2.3.2.7.
func TestNetworkRecoversFromEachCauseOfMalfunction(t *testing.T) {
	for fault, delivered := range map[string]string{
		"disconnect, link: n0 -> r0, when: {code: interrupt}, for: 5us": "I3",
		"parity_error, link: n0 -> r0, when: {code: interrupt}":         "I3",
		"disconnect, link: n1 -> r0, when: {code: ack}, for: 5us":       "I3 I3",
		"parity_error, link: r0 -> n0, when: {code: ack}":               "I3 I3",
		"isr_flip, device: r0, id: 3, at: 90us":                         "I3",
		"isr_flip, device: r0, id: 3, at: 105us":                        "I3 I3",
		"isr_flip, device: n0, id: 3, at: 105us":                        "I3 I3",
		"isr_flip, device: n1, id: 3, at: 90us":                         "I3",
	} {
		t.Run(fault, func(t *testing.T) {
			specPlay(t, specStar(""), specTimes, specRaises("ack", "100us, 200us"), "faults: [{kind: "+fault+"}]").mustPass().
				wantCodes("n0", spw.ISRTimeout, "I3").wantCodes("n0", spw.AckDelivered, "A3").wantCodes("n1", spw.InterruptDelivered, delivered)
		})
	}
}

// Spec 2.3.4a, its note; Report 2.3.2.7.
func TestRedundantWayHidesALostCode(t *testing.T) {
	specPlay(t, specRing, specRaise, "faults: [{kind: parity_error, link: r0 -> r1, when: {code: interrupt}}]").mustPass().
		wantCodes("n0", spw.AckDelivered, "A3").wantCodes("", spw.ISRTimeout, "")
}

// Spec 2.3.4h, 2.3.4i, 2.6d.
func TestAutoTimeoutsFarExceedARoundTripAndAreInOrder(t *testing.T) {
	o := specPlay(t, specDetour, specRaise, "faults: [{kind: disconnect, link: r0.2 -- r1}]").mustPass().wantFinding(analysis.TimeoutOrder, false)
	trip := (o.nthAt("n0", spw.AckDelivered, 0) - specMicros(100)).Nanoseconds()
	if times := o.Timing; trip < 10000 || times.RouterTimeout < 2*trip || times.NodeTimeout < times.RouterTimeout {
		t.Errorf("a round trip by the long way takes %v ns, and the times are %+v", trip, times)
	}
	specPlay(t, specDetour, specRaise, "timing: {router_timeout: 10us}").wantFinding(analysis.UnsafeTime, true).wantCodes("n0", spw.AckDelivered, "")
	specPlay(t, specDetour, specRaise, "timing: {router_timeout: 100us, node_timeout: 100us}").wantFinding(analysis.TimeoutOrder, false)
	specPlay(t, specDetour, specRaise, "timing: {router_timeout: 100us, node_timeout: 99us}").wantFinding(analysis.TimeoutOrder, true)
}
