package conformance

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/faults"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/result"
	"github.com/spwemu/spwemu/internal/spw"
)

// throughOneRouter raises interrupt 3 at 100, 300, 500, 700 and 900 us, and b
// would take any other too. The faults are left to fill in.
const throughOneRouter = `
network: {routers: [r], nodes: [a, b], links: [a -- r, r -- b]}
interrupts:
  - {id: 3, source: a, handler: b, every: 200us}
  - {id: [0-2, 4-31], source: a, handler: b}
faults: [%s]`

func (o *outcome) idsAt(device string, kind spw.EventKind) (ids []spw.ID) {
	for _, e := range o.at(device, kind) {
		ids = append(ids, e.Code.ID())
	}
	return ids
}

func TestOneFlippedBitOfACodeIsALinkErrorAndNeverAWrongCode(t *testing.T) {
	for _, c := range []struct {
		from, to, code string
		kind           spw.EventKind
	}{
		{"a", "r", "interrupt", spw.InterruptDelivered}, {"r", "b", "interrupt", spw.InterruptDelivered},
		{"b", "r", "ack", spw.AckDelivered}, {"r", "a", "ack", spw.AckDelivered},
	} {
		for bit := range 14 {
			fault := fmt.Sprintf("{kind: bit_flip, link: %s -> %s, bits: [%d], when: {code: %s, nth: 2}}", c.from, c.to, bit, c.code)
			o := play(t, throughOneRouter, fault).mustPass()
			if found := o.at(c.to, spw.LinkErrorDetected); len(found) == 0 || found[0].LinkError() != spw.ParityError {
				t.Errorf("%s: the receiver finds %+v", fault, found)
			}
			if got := o.idsAt("", c.kind); !slices.Equal(got, []spw.ID{3, 3, 3, 3}) {
				t.Errorf("%s: the host gets %v, want all but the struck one", fault, got)
			}
		}
	}
}

func TestTwoFlippedBitsForgeAnInterrupt(t *testing.T) {
	o := play(t, throughOneRouter, "{kind: bit_flip, link: a -> r, bits: [6, 7], when: {code: interrupt, id: 3}}")
	if got := o.idsAt("b", spw.InterruptDelivered); !slices.Equal(got, []spw.ID{0, 3, 3, 3, 3}) {
		t.Errorf("b gets %v, want 3 with its two low bits flipped first", got)
	}
	if errors := o.at("", spw.LinkErrorDetected); len(errors) > 0 || o.Verdict != result.Fail || !o.broke(model.FalseInterrupt) {
		t.Errorf("got %s, %+v and the link errors %+v", o.Verdict, o.Violations, errors)
	}
}

func TestATriggerCountsItsOwnSymbolsFromItsOwnTime(t *testing.T) {
	for trigger, want := range map[string]spw.Time{
		"when: {code: interrupt}":                      100,
		"when: {code: interrupt, id: 3, nth: 3}":       500,
		"when: {code: interrupt, nth: 2}, at: 400us":   700,
		"when: {code: interrupt, id: 4}":               0,
		"when: {code: interrupt, nth: 6}":              0,
		"when: {code: ack}":                            0, // they go the other way
		"when: {code: time_code}":                      0,
		"when: {code: interrupt, nth: 1}, at: 0.901ms": 0,
	} {
		o := play(t, throughOneRouter, "{kind: parity_error, link: a -> r, "+trigger+"}")
		fired := o.at("", spw.FaultFired)
		if want == 0 && (len(fired) > 0 || o.Verdict != result.Inconclusive) || want > 0 && (len(fired) != 1 || fired[0].At/spw.Microsecond != want) {
			t.Errorf("%s: %s, fired %+v, want at %d us", trigger, o.Verdict, fired, want)
		}
	}
}

func TestNoiseFlipsItsShareOfTheBits(t *testing.T) {
	for _, c := range []struct {
		rate string
		bits float64 // in a second
	}{{"2Mbit/s", 2e6}, {"10Mbit/s", 10e6}, {"73Mbit/s", 73e6}, {"1Gbit/s", 1e9}} {
		// Flips come 10 ms apart, so that a link spends only 0.2% of its time restarting.
		const want = 500
		o := play(t, oneCable+"duration: 5s\nfaults: [{kind: noise, link: a -> b, ber: %g}]", c.rate, want/(5*c.bits)).mustPass()
		flips := o.Faults[0].Fired
		if math.Abs(float64(flips)-want) > 4*math.Sqrt(want) || o.Links[0].Errors.Parity < flips*98/100 {
			t.Errorf("at %s: %d flips and %+v, want about %d", c.rate, flips, o.Links[0].Errors, want)
		}
	}
}

func TestTheSeedMattersOnlyToWhatIsDrawn(t *testing.T) {
	const drawsNothing = "interrupts: [{id: 1, source: a, handler: b, every: 100us}]"
	for _, rest := range []string{
		drawsNothing,
		"interrupts: [{id: 1, source: a, handler: b, mean_gap: 100us}]",
		"interrupts: [{id: 1, source: a, handler: b, every: 100us, software_ack: {median: 2us, p99: 9us}}]",
		"traffic: [{from: a, to: b, size: 4, mean_gap: 100us}]",
		"faults: [{kind: noise, link: a -- b, ber: 1e-4}]",
		"faults: [{kind: babble, device: a, code: data, every: 100us}]",
	} {
		digest := func(seed int) string { return play(t, oneCable+"seed: %d\n%s", "100Mbit/s", seed, rest).Digest }
		if first := digest(1); first != digest(1) || first == digest(2) != (rest == drawsNothing) {
			t.Errorf("%s: seeds 1, 1 and 2 give %s, %s and %s", rest, digest(1), digest(1), digest(2))
		}
	}
}

func TestBabble(t *testing.T) {
	for fault, want := range map[string]struct {
		fired int64
		rule  model.Rule
	}{
		"device: a, id: 7, at: 50us":                         {1, model.FalseInterrupt},
		"device: a, id: 7, at: 0":                            {1, model.FalseInterrupt}, // waits for the link
		"device: a, id: [7, 8], at: 50us, every: 100us":      {20, model.FalseInterrupt},
		"device: a, id: 7, at: 50us, every: 10us, for: 50us": {5, model.FalseInterrupt},
		"device: b, reply: true":                             {5, model.FalseAck},
		"device: b, reply: true, at: 200us, for: 400us":      {2, model.FalseAck},
		"device: a, code: time_code, at: 50us, every: 500us": {2, model.FalseTick},
	} {
		o := play(t, throughOneRouter, "{kind: babble, "+fault+"}")
		if o.Faults[0].Fired != want.fired || !o.broke(want.rule) {
			t.Errorf("%s: fired %d times with %+v, want %+v", fault, o.Faults[0].Fired, o.Violations, want)
		}
	}
}

// faultsOfEachKind are all on a, or on its link. Each lacks only its time.
var faultsOfEachKind = map[faults.Kind]string{
	faults.Disconnect:  "link: a -- r, for: 60us",
	faults.ParityError: "link: a -> r",
	faults.BitFlip:     "link: a -> r, bits: [3]",
	faults.Noise:       "link: a -> r, ber: 0.1, for: 60us",
	faults.ISRFlip:     "device: a, id: 3",
	faults.Babble:      "device: a, id: 7, every: 10us, for: 60us",
	faults.Reset:       "device: a, for: 60us",
	faults.Stall:       "device: a, for: 60us",
}

func faultOf(kind faults.Kind, at string) string {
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
	for _, kind := range faults.Kinds() {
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
	for _, first := range faults.Kinds() {
		for _, second := range faults.Kinds() {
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
	fault := faultOf(faults.ParityError, "50us")
	if o := play(t, throughOneRouter, fault+", "+fault).mustPass(); o.Links[0].Errors.Parity != 1 {
		t.Errorf("got %+v", o.Links[0])
	}
}
