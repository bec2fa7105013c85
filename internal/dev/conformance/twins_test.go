package conformance

import (
	"encoding/json"
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// eachRandomScenario runs a subtest for each of the first so many random
// scenarios, or for 200 if SPWEMU_THOROUGH=1, and gives it the inline run.
func eachRandomScenario(t *testing.T, share int, test func(t *testing.T, want *outcome)) {
	t.Helper()
	if nettest.Thorough() {
		share = 200
	}
	for seed := range uint64(share) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			text := nettest.Scenario(seed)
			t.Cleanup(func() {
				if t.Failed() {
					t.Log("\n" + text)
				}
			})
			test(t, play(t, "%s", text))
		})
	}
}

// mustRepeat runs the scenario again in another way, and wants the same events
// and the same result, but for the engine's name and the wall clock.
func (o *outcome) mustRepeat(way string, options run.Options) {
	o.t.Helper()
	options.Pace = actors.MaxPace
	twin := playWith(o.t, o.sc, options)
	if twin.Digest != o.Digest {
		o.t.Errorf("%s: the digest is %s, not %s\n%s", way, twin.Digest, o.Digest, firstDifference(twin.events, o.events))
	} else if got, want := twin.timelessJSON(), o.timelessJSON(); got != want {
		o.t.Errorf("%s: the result is\n%s\nnot\n%s", way, got, want)
	}
}

func (o *outcome) timelessJSON() string {
	r := *o.Result
	r.Engine, r.Wall, r.Lag = "", 0, 0
	text, err := json.Marshal(&r)
	if err != nil {
		o.t.Fatal(err)
	}
	return string(text)
}

func firstDifference(got, want []spw.Event) string {
	aside := func(e spw.Event) bool { return e.Kind.Aside() }
	got, want = slices.DeleteFunc(slices.Clone(got), aside), slices.DeleteFunc(slices.Clone(want), aside)
	i := 0
	for i < len(got) && i < len(want) && got[i] == want[i] {
		i++
	}
	return fmt.Sprintf("from event %d:\n got %+v\nwant %+v", i, got[i:min(i+2, len(got))], want[i:min(i+2, len(want))])
}

func TestActorsRepeatInlineOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	eachRandomScenario(t, 20, func(_ *testing.T, want *outcome) {
		for _, cores := range []int{1, 2, 8} {
			runtime.GOMAXPROCS(cores)
			want.mustRepeat(fmt.Sprint("actors at GOMAXPROCS ", cores), run.Options{Engine: actors.Actors})
		}
	})
}

func TestEachShortcutRepeatsItsSlowTwin(t *testing.T) {
	eachRandomScenario(t, 10, func(t *testing.T, want *outcome) {
		if want.Timing.NodeTimeout > 1e6 && !nettest.Thorough() {
			t.Skip("it settles for milliseconds, which is slow bit by bit; set SPWEMU_THOROUGH=1")
		}
		var all port.Slow
		for i, field := range reflect.VisibleFields(reflect.TypeOf(all)) {
			var one port.Slow
			reflect.ValueOf(&one).Elem().Field(i).SetBool(true)
			reflect.ValueOf(&all).Elem().Field(i).SetBool(true)
			want.mustRepeat(field.Name, run.Options{Slow: one})
		}
		want.mustRepeat("no shortcut", run.Options{Slow: all})
	})
}

func TestTracingChangesNothing(t *testing.T) {
	eachRandomScenario(t, 20, func(_ *testing.T, want *outcome) {
		want.mustRepeat("traced", run.Options{Trace: true})
	})
}

// The tests above prove nothing of what the scenarios never do.
func TestRandomScenariosReachEverything(t *testing.T) {
	seen := map[string]bool{}
	for seed := range uint64(200) {
		o := play(t, "%s", nettest.Scenario(seed))
		for _, e := range o.events {
			seen[fmt.Sprint("event ", e.Kind)] = true
			switch e.Kind {
			case spw.LinkErrorDetected:
				seen[e.LinkError().String()] = true
			case spw.FaultFired:
				f := o.sc.Faults[e.Index()]
				seen[fmt.Sprint(f.Kind, " triggered: ", f.When != nil)] = true
			}
		}
	}
	want := []string{"disconnect", "parity", "escape", "credit", "sequence"}
	for _, kind := range model.FaultKinds() {
		want = append(want, fmt.Sprint(kind, " triggered: true"), fmt.Sprint(kind, " triggered: false"))
	}
	for kind := spw.LinkStateEntered; kind <= spw.ReplyReceived; kind++ {
		want = append(want, fmt.Sprint("event ", kind))
	}
	for _, what := range want {
		if !seen[what] {
			t.Errorf("never reached: %s", what)
		}
	}
}
