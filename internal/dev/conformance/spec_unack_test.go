package conformance

import (
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/analysis"
	"github.com/spwemu/spwemu/internal/spw"
)

// Spec 2.4.1c, 2.4.2a, 2.4.2b, 2.4.2e.
func TestWithoutAcknowledgeOnlyTimersClearTheNetwork(t *testing.T) {
	o := specPlay(t, specRing, specTimes, specUnack).mustPass().wantCodes("n1", spw.InterruptDelivered, "I3").wantCodes("r2", spw.CodeIgnored, "I3")
	for device, timeout := range map[string]float64{"n0": 50, "r0": 40, "r2": 40, "n1": 50, "n2": 50} {
		o.wantBits(device, "+3 -3:timer").wantSpan("the timer of "+device, o.nthAt(device, spw.ISRCleared, 0)-o.nthAt(device, spw.ISRSet, 0), timeout)
	}
}

// Spec 2.2c, 2.4.1d. Raises that overlap merge, which is no loss.
func TestSeveralSourcesShareAnIdentifierWithoutAcknowledge(t *testing.T) {
	o := specPlay(t, specStar(""), specTimes, `interrupts:
  - {id: 3, mode: unack, source: n0, handler: n1, at: [100us, 300us]}
  - {id: 3, mode: unack, source: n2, at: [200us, 300us]}`).mustPass()
	if in := o.Interrupts[0]; in.Sent != 4 || in.Delivered != 3 || in.Merged != 1 || in.Lost != 0 {
		t.Errorf("want 4 sent, 3 delivered and 1 merged: %+v", in)
	}
}

const specTimerless = "timing: {router_timeout: 40us, node_timeout: 50us}\n" +
	"interrupts: [{id: 3, mode: unack, source: n0, handler: n1, at: [100us, 120us, 200us], timing: {node_timeout: off}}]\n"

// Spec 2.4.2c.
func TestSourceWithoutATimerNeverSetsItsBitButAHandlerKeepsOne(t *testing.T) {
	specPlay(t, specStar(""), specTimerless).mustPass().
		wantBits("n0", "").wantWire("n0", "r0", "I3 I3 I3").wantBits("n2", "").wantBits("n1", "+3 -3:timer +3 -3:timer")
}

// Spec 2.4.2d and its note.
func TestRaiseBeforeTheTimerExpiresGoesNowhere(t *testing.T) {
	specPlay(t, specStar(""), specTimes, specRaises("unack", "100us, 149us, 170us")).mustPass().
		wantRefusals("n0", spw.InterruptRefused, "isr_busy").wantCodes("n1", spw.InterruptDelivered, "I3 I3")
	specPlay(t, specStar(""), specTimerless).mustPass().wantCodes("r0", spw.CodeIgnored, "I3").wantWire("r0", "n1", "I3 I3")
}

// Spec 2.4.2f.
func TestUnackTimeoutsOutlastTheLongestCycleAndAreInStrictOrder(t *testing.T) {
	o := specPlay(t, specDetour, specUnack).mustPass()
	cycle := (o.nthAt("r0", spw.CodeIgnored, 0) - o.nthAt("r0", spw.ISRSet, 0)).Nanoseconds()
	if times := o.Timing; cycle < 5000 || times.RouterTimeout <= cycle || times.NodeTimeout <= times.RouterTimeout {
		t.Errorf("the cycle takes %v ns, and the times are %+v", cycle, times)
	}
	specPlay(t, specDetour, specUnack, "timing: {router_timeout: 3us}").wantFinding(analysis.UnsafeTime, true).storyOf(model.EndlessLoop)
	specPlay(t, specDetour, specUnack, "timing: {router_timeout: 100us, node_timeout: 100us}").wantFinding(analysis.TimeoutOrder, true)
}

// Spec 2.4.1d, 2.5.2d. The second raise finds every bit clear, but still guarded.
func TestRaiseWithinTheGuardOfAnotherMergesWithIt(t *testing.T) {
	o := specPlay(t, specStar(""), `timing: {router_timeout: 40us, node_timeout: 50us, isr_change: 5us}
interrupts: [{id: 3, mode: unack, source: n0, handler: n1, at: [100us, 152us], timing: {node_timeout: off}}]`).
		mustPass().wantCodes("n1", spw.CodeSwallowed, "I3")
	if in := o.Interrupts[0]; in.Merged != 1 || in.Lost != 0 {
		t.Errorf("want 1 merged and none lost: %+v", in)
	}
}

func TestUpsetSticksInANodeWithoutATimer(t *testing.T) {
	o := specPlay(t, specStar(""), specTimerless, "faults: [{kind: isr_flip, device: n0, id: 3, at: 150us}]").
		wantRefusals("n0", spw.InterruptRefused, "isr_busy")
	if story := o.storyOf(model.StuckISR); !strings.Contains(story, "node_timeout: off") {
		t.Errorf("the story does not name the cause:\n%s", story)
	}
}
