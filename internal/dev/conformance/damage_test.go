package conformance

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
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

func TestAShortSilenceSlipsBitsIntoOtherErrors(t *testing.T) {
	found := map[spw.LinkError]bool{}
	for bits := 1; bits < 80; bits++ {
		for phase := range 8 {
			o := play(t, oneCable+"faults: [{kind: disconnect, link: a -> b, at: %dns, for: %dns}]", "100Mbit/s", 100_000+10*phase, 10*bits)
			errors := o.at("b", spw.LinkErrorDetected)
			if len(errors) > 0 {
				found[errors[0].LinkError()] = true
			}
			if bits%8 == 0 && len(errors) > 0 || o.Links[0].State != "Run" {
				t.Errorf("%d bits lost from bit %d: %+v", bits, phase, o.Links[0])
			}
		}
	}
	if found[spw.DisconnectError] || !found[spw.ParityError] || !found[spw.EscapeError] {
		t.Errorf("the receiver first finds %v", found)
	}
}
