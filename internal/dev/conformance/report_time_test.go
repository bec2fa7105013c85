package conformance

import (
	"fmt"
	"testing"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/analysis"
	"github.com/spwemu/spwemu/internal/spw"
)

// Report 2.3.4.2, which quotes ECSS-E-ST-50-12C 8.12.2.
func TestTimeCodeTicksEachDeviceOnceAndWraps(t *testing.T) {
	o := specPlay(t, specRing, "time_codes: {master: n0, every: 5us, count: 70}").mustPass().wantWire("r0", "n0", "")
	want := "T1"
	for n := 2; n <= 70; n++ {
		want += fmt.Sprint(" T", n%64)
	}
	for _, device := range []string{"r0", "r1", "r2", "n1", "n2"} {
		o.wantCodes(device, spw.Tick, want)
	}
}

// Report 2.3.4.2. Router r0 misses 2, so it stores 3 and passes nothing on; n1 then does so with 4.
func TestTimeCodeOutOfSequenceIsStoredButNeverTicks(t *testing.T) {
	specPlay(t, specStar(""), "time_codes: {master: n0, every: 100us, count: 5}\n",
		"faults: [{kind: parity_error, link: n0 -> r0, when: {code: time_code, nth: 2}}]").mustPass().
		wantCodes("r0", spw.Tick, "T1 T4 T5").wantWire("r0", "n1", "T1 T4 T5").wantCodes("n1", spw.Tick, "T1 T5")
}

// Report 2.3.1.2.3, 2.3.2.10. Flips that parity misses turn time-code 1 into each
// code whose low six bits are still the counter plus one.
func TestOnlyATimeCodeTicksAConformingDevice(t *testing.T) {
	for _, wire := range []string{"n0 -> r0", "r0 -> n1"} {
		// Bits 12 and 13 are the flags, and 14 is the next character's parity.
		for bits, code := range map[string]spw.Code{"12, 14": 0x41, "13, 14": 0x81, "12, 13": 0xc1} {
			t.Run(fmt.Sprint(code, " on ", wire), func(t *testing.T) {
				rest := fmt.Sprintf("time_codes: {master: n0, at: 100us}\nfaults: [{kind: bit_flip, link: %s, bits: [%s], when: {code: time_code}}]", wire, bits)
				victim := wire[len(wire)-2:]
				specPlay(t, specStar(""), rest).mustPass().wantCodes(victim, spw.Tick, "").wantCodes("", spw.LinkErrorDetected, "")
				legacy := specPlay(t, specStar("router_defaults: {support: legacy}, node_defaults: {support: legacy}"), rest)
				if ticks := legacy.at(victim, spw.Tick); len(ticks) != 1 || ticks[0].Code != code {
					t.Errorf("a legacy device shows that the code was not %s: %+v", code, ticks)
				}
			})
		}
	}
}

// Report 2.3.1.2.2. Interrupts 1 to 31 and acknowledges 0 to 31, read as times, count from 1 to 63.
func TestInterruptsTickOnlyALegacyDevice(t *testing.T) {
	const counting = "interrupts: [{id: 1-31, source: n0, handler: n1, at: 100us}, {id: 0, source: n0, handler: n1, at: 99us}]"
	for _, support := range []string{"full", "unack_only", "ignore"} {
		specPlay(t, specStar("nodes: [{name: n2, support: "+support+"}]"), counting).mustPass().
			wantCodes("", spw.Tick, "").wantFinding(analysis.LegacyDevice, false)
	}
	o := specPlay(t, specStar("nodes: [{name: n2, support: legacy}]"), counting).wantFinding(analysis.LegacyDevice, true)
	if o.storyOf(model.FalseTick); len(o.at("n2", spw.Tick)) != 63 {
		t.Errorf("the legacy device ticked %d times, want 63", len(o.at("n2", spw.Tick)))
	}
}

// Report 2.3.1.2.2.
func TestEachOutputCanWithholdTimeCodesOrTheOtherCodes(t *testing.T) {
	specPlay(t, specStar("routers: [{name: r0, ports: {3: {send_time_codes: false}, 4: {send_interrupts: false, send_acks: false}}}]"),
		specRaise, "time_codes: {master: r0, at: 50us}").mustPass().
		wantWire("r0", "n1", "T1 I3").wantWire("r0", "n2", "I3 A3").wantWire("r0", "n3", "T1")
}
