package conformance

import (
	"fmt"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// faultsOfEachKind are all on a, or on its link. Each lacks only its time.
var faultsOfEachKind = map[model.FaultKind]string{
	model.Disconnect:  "link: a -- r, for: 60us",
	model.ParityError: "link: a -> r",
	model.BitFlip:     "link: a -> r, bits: [3]",
	model.Noise:       "link: a -> r, ber: 0.1, for: 60us",
	model.ISRFlip:     "device: a, id: 3",
	model.Babble:      "device: a, id: 7, every: 10us, for: 60us",
	model.Reset:       "device: a, for: 60us",
	model.Stall:       "device: a, for: 60us",
	model.Fail:        "device: a, for: 60us",
	model.Hang:        "device: a, for: 60us",
}

func faultOf(kind model.FaultKind, at string) string {
	return fmt.Sprintf("{kind: %s, %s, at: %s}", kind, faultsOfEachKind[kind], at)
}

// mustAccountFor wants each fault to have fired, or else to be named in a run that does not pass.
func (o *outcome) mustAccountFor(plan string) {
	o.t.Helper()
	for i, f := range o.Faults {
		named := strings.Contains(strings.Join(o.Warnings, "\n"), fmt.Sprintf("fault %d (%s on %s) never fired", i+1, f.Kind, f.Where))
		if named != (f.Fired == 0) || named && o.Verdict == result.Pass {
			o.t.Errorf("%s: %s with %+v and the warnings %q", plan, o.Verdict, f, o.Warnings)
		}
	}
	for _, l := range o.Links {
		if l.State != "Run" {
			o.t.Errorf("%s: %s ends in %s", plan, l.Link, l.State)
		}
	}
}

func TestAFaultFiresFromTimeZeroUpToTheEnd(t *testing.T) {
	for _, kind := range model.FaultKinds() {
		for at, fires := range map[string]bool{"0": true, "999us": true, "1ms": false, "30d": false} {
			plan := faultOf(kind, at)
			o := play(t, throughOneRouter, plan)
			o.mustAccountFor(plan)
			if o.Faults[0].Fired > 0 != fires || !fires && o.Verdict != result.Inconclusive {
				t.Errorf("%s: %s, fired %d times", plan, o.Verdict, o.Faults[0].Fired)
			}
		}
	}
}

func TestOverlappingFaultsNeitherHangNorVanish(t *testing.T) {
	for _, first := range model.FaultKinds() {
		for _, second := range model.FaultKinds() {
			for _, at := range []string{"90us", "110us"} {
				plan := faultOf(first, "90us") + ", " + faultOf(second, at)
				play(t, throughOneRouter, plan).mustAccountFor(plan)
			}
		}
	}
}

func TestAShortDisconnectInsideALongOneDoesNotHealIt(t *testing.T) {
	o := play(t, oneCable+`faults:
  - {kind: disconnect, link: a -- b, at: 100us, for: 400us}
  - {kind: disconnect, link: a -- b, at: 200us, for: 10us}`, "100Mbit/s").mustPass()
	if runs := o.entered("a", spw.Run); len(runs) != 2 || runs[1] < 500*spw.Microsecond || o.Faults[0].Fired != 1 || o.Faults[1].Fired != 1 {
		t.Errorf("a reaches Run at %v after %+v", runs, o.Faults)
	}
}

// Two upsets of one bit at one time are still an upset.
func TestTwoParityErrorsAtOneTimeDoNotHideEachOther(t *testing.T) {
	fault := faultOf(model.ParityError, "50us")
	if o := play(t, throughOneRouter, fault+", "+fault).mustPass(); o.Links[0].Errors.Parity != 1 {
		t.Errorf("got %+v", o.Links[0])
	}
}
