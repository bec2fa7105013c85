package live

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/scenarios"
)

func builtin(t *testing.T, name string, o Options) *served {
	text, _ := scenarios.Builtin(name)
	o.Paused = true
	return serve(t, o, "%s", text)
}

func TestLookingChangesNothingInTheResult(t *testing.T) {
	for _, name := range []string{"deadlock-ring", "dual-redundant", "plato"} {
		s := builtin(t, name, Options{})
		for range 60 {
			s.step(83_170 * spw.Nanosecond)
		}
		looked := s.stop()
		unseen := replay(t, s.recorded, actors.Inline)
		looked.Engine, looked.Wall, looked.Lag = unseen.Engine, unseen.Wall, unseen.Lag
		var got, want strings.Builder
		looked.Print(&got)
		if unseen.Print(&want); got.String() != want.String() {
			t.Errorf("looked at:\n%s\nunseen:\n%s", &got, &want)
		}
	}
}

func TestADeadlockIsInTheStateAsTheResultWillHaveIt(t *testing.T) {
	s := builtin(t, "deadlock-ring", Options{})
	if early := s.step(101 * spw.Microsecond); len(early.Violations) > 0 {
		t.Fatalf("before it has formed: %+v", early.Violations)
	}
	state := s.step(5 * spw.Millisecond)
	if len(state.Violations) != 1 || !state.Violations[0].Expected || state.Failing {
		t.Fatalf("%+v", state.Violations)
	}
	v := state.Violations[0]
	if slices.Sort(v.Chain); !slices.Equal(v.Chain, []string{"r0 -> r1", "r1 -> r2", "r2 -> r3", "r3 -> r0"}) {
		t.Errorf("the chain is %q", v.Chain)
	}
	if final := s.stop().Violations[0]; v.Rule != model.Deadlock || v.Explanation != final.Explanation {
		t.Errorf("in the state:\n%s\nin the result:\n%s", v.Explanation, final.Explanation)
	}
}

func TestPacketsThatWaitAtTheirSourceMissTheirBoundWhileTheRunGoesOn(t *testing.T) {
	s := serve(t, Options{Paused: true}, `
network: {nodes: [a, b], links: [a -- b]}
traffic: [{name: data, from: a, to: b, size: 200, start: 100us, every: 1ms}]
faults: [{kind: stall, device: b}]
expect: {traffic: [{flow: data, max_latency: 2ms}]}`)
	if state := s.step(1500 * spw.Microsecond); state.Failing || state.Traffic[0].Waiting != 1 {
		t.Fatalf("%+v", state.Traffic)
	}
	// The first packet is stuck on the wire. Those due at 1.1, 2.1 and 3.1 ms wait.
	state := s.step(2500 * spw.Microsecond)
	q, out := state.Requirements[0], state.Links[0].Ends[0]
	if !state.Failing || state.Traffic[0].Waiting != 3 || q.Verdict != result.Fail || *q.Margin != -900_000 || !out.Blocked || out.Credit != 0 {
		t.Errorf("%+v\n%+v\n%+v", state.Traffic, q, out)
	}
	s.mustReplay()
}

func TestTheStateSaysHowFarEachFaultHasCome(t *testing.T) {
	s := serve(t, Options{Paused: true}, `
network: {nodes: [a, b], links: [a -- b]}
interrupts: {id: 1, source: a, handler: b, at: 300us}
faults:
  - {kind: stall, device: b, at: 100us, for: 100us}
  - {kind: isr_flip, device: b, id: 5, at: 100us}
  - {kind: stall, device: a, when: {code: ack}}
  - {kind: stall, device: b}`)
	expect := func(state *State, want ...FaultStatus) {
		t.Helper()
		if !slices.EqualFunc(state.Faults, want, func(f FaultState, want FaultStatus) bool { return f.Status == want }) {
			t.Errorf("at %v ns: %+v, want %v", state.Emulated, state.Faults, want)
		}
	}
	expect(s.step(50*spw.Microsecond), waiting, waiting, waiting, on)
	expect(s.step(100*spw.Microsecond), on, over, waiting, on)
	if _, err := s.MendFault(t.Context(), 0); err == nil {
		t.Error("a fault that ends by itself was mended")
	}
	expect(must(s.MendFault(t.Context(), 3)), on, over, waiting, mended)
	expect(s.step(spw.Millisecond), over, over, on, mended)
	s.mustReplay()
}

func TestWhatTheStateCallsBrokenIsBrokenInTheResult(t *testing.T) {
	seeds, shown := uint64(8), 0
	if nettest.Thorough() {
		seeds = 300
	}
	for seed := range seeds {
		for _, scenario := range []string{nettest.Equipped(seed), nettest.Recovering(seed), nettest.Unsound(seed)} {
			t.Run(fmt.Sprint(seed), func(t *testing.T) {
				s, duration := serve(t, Options{Engine: actors.Inline, Paused: true}, "%s", scenario), nettest.Load(t, "%s", scenario).Duration
				var seen []ViolationState
				for range 12 {
					seen = append(seen, s.step(duration/12).Violations...)
				}
				final := s.mustReplay().Violations
				for _, v := range seen {
					if shown++; !slices.ContainsFunc(final, func(f result.Violation) bool { return f.Rule == v.Rule && f.Bound == v.Bound }) {
						t.Fatalf("the result lacks %s: %s\n%s", v.Rule, v.Explanation, scenario)
					}
				}
			})
		}
	}
	if shown == 0 {
		t.Error("no state had a violation")
	}
}

// A flood crosses each of the six links once, and where its two halves meet, twice.
// At 100 Mbit/s, a code's 14 bits and the 2 that check it take 160 ns.
func TestACodeIsSeenOnEachWireForAsLongAsItTakes(t *testing.T) {
	const step = 20 * spw.Nanosecond
	for _, kind := range []actors.Kind{actors.Actors, actors.Inline} {
		s, seen := builtin(t, "redundant-ring", Options{Engine: kind}), map[string]spw.Time{}
		s.step(200*spw.Microsecond - step/2)
		for range 100 {
			for _, l := range s.step(step).Links {
				for _, end := range l.Ends {
					if slices.ContainsFunc(end.Codes, func(c CodeState) bool { return c.Kind == "interrupt" && c.Value == 3 }) {
						seen[end.Wire] += step
					}
				}
			}
		}
		if spans := slices.Compact(slices.Collect(maps.Values(seen))); len(seen) != 7 || !slices.Equal(spans, []spw.Time{160 * spw.Nanosecond}) {
			t.Errorf("%s: %v", kind, seen)
		}
	}
}

// The raise at 200 us is in r1 by 240 ns later, and does not leave it before 360 ns.
func TestACodeThatCrossesARouterWaitsAtItsOutputs(t *testing.T) {
	s := builtin(t, "redundant-ring", Options{})
	if out := s.step(200_300 * spw.Nanosecond).Links[1].Ends[0]; out.CodesToSend != 1 || len(out.Codes) != 0 {
		t.Errorf("while it crosses: %+v", out)
	}
	if out := s.step(150 * spw.Nanosecond).Links[1].Ends[0]; out.CodesToSend != 0 || len(out.Codes) != 1 {
		t.Errorf("once it has left: %+v", out)
	}
}

func TestThePortsOfACutLinkAreSeenToTryAgain(t *testing.T) {
	s, seen := builtin(t, "redundant-ring", Options{}), map[string]bool{}
	s.step(1500 * spw.Microsecond)
	for range 40 {
		l := s.step(spw.Microsecond).Links[1]
		if seen[l.Ends[0].State] = true; l.State != l.Ends[0].State && l.State != l.Ends[1].State {
			t.Errorf("%+v", l)
		}
	}
	if !seen["ErrorReset"] || !seen["ErrorWait"] || !seen["Started"] {
		t.Error(seen)
	}
}
