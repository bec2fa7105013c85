package conformance

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"reflect"
	"slices"
	"testing"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// way is one way to run a scenario. None may change what happens.
type way struct {
	name    string
	options run.Options
}

// ways is each trace that an output may ask for on each exact engine, each slow
// twin alone, and all of them together. Each keeps its events, as --events does.
func ways() []way {
	all := []way{
		{"traced, as for --vcd", run.Options{Trace: true}},
		{"sparsely traced, as for --report", run.Options{Trace: true, Sparse: true}},
		{"on actors", run.Options{Engine: actors.Actors}},
		{"traced on actors", run.Options{Engine: actors.Actors, Trace: true}},
		{"sparsely traced on actors", run.Options{Engine: actors.Actors, Trace: true, Sparse: true}},
	}
	var every port.Slow
	for i, field := range reflect.VisibleFields(reflect.TypeOf(every)) {
		var one port.Slow
		reflect.ValueOf(&one).Elem().Field(i).SetBool(true)
		reflect.ValueOf(&every).Elem().Field(i).SetBool(true)
		all = append(all, way{field.Name, run.Options{Slow: one}})
	}
	return append(all, way{"with no shortcut", run.Options{Slow: every}})
}

// stepsWhenIdle reports whether the way pays for each moment of a run, however quiet.
func (w way) stepsWhenIdle() bool { return w.options.Slow.EveryBit || w.options.Slow.EveryNULL }

// playUntil is a run that is stopped at an emulated time.
func playUntil(t testing.TB, sc *model.Scenario, options run.Options, end spw.Time) *outcome {
	t.Helper()
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	options.Pace = actors.MaxPace
	options.Drive = func(clock *actors.Clock, _ result.Evidence) error {
		defer stop()
		return clock.RunTo(ctx, end)
	}
	return playIn(ctx, t, sc, options)
}

// playIfBrief is a whole run, or nil if it goes on and on, as one with a loop may.
func playIfBrief(t testing.TB, sc *model.Scenario) *outcome {
	t.Helper()
	const mostBatches = 200
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	batches := 0
	o := playIn(ctx, t, sc, run.Options{Progress: func(spw.Time) {
		if batches++; batches == mostBatches {
			stop()
		}
	}})
	if ctx.Err() != nil {
		return nil
	}
	return o
}

// mustRepeatEveryWay holds each way to the plain run. Where a whole run would
// take too long, both stop shortly after the scenario's duration.
func mustRepeatEveryWay(t *testing.T, sc *model.Scenario) {
	t.Helper()
	end := sc.Duration + 30*spw.Microsecond
	whole, stopped := playIfBrief(t, sc), playUntil(t, sc, run.Options{}, end)
	if whole != nil { // a run that is stopped has a result too
		stopped.mustEqual("traced and stopped", playUntil(t, sc, run.Options{Trace: true}, end))
	}
	for _, w := range ways() {
		if whole == nil || w.stepsWhenIdle() {
			stopped.mustEqual(w.name, playUntil(t, sc, w.options, end))
		} else {
			whole.mustRepeat(w.name, w.options)
		}
	}
}

// mustRepeat runs the scenario again in another way.
func (o *outcome) mustRepeat(way string, options run.Options) {
	o.t.Helper()
	options.Pace = actors.MaxPace
	o.mustEqual(way, playWith(o.t, o.sc, options))
}

// mustEqual wants the same events and the same result, but for the engine's
// name and the wall clock.
func (o *outcome) mustEqual(way string, twin *outcome) {
	o.t.Helper()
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

func firstSeeds(n uint64) (seeds []uint64) {
	for seed := range n {
		seeds = append(seeds, seed)
	}
	return seeds
}

func TestNoOutputEngineOrShortcutChangesARun(t *testing.T) {
	unsound, usual := quickShare(t), firstSeeds(5)
	if nettest.Thorough() {
		unsound, usual = firstSeeds(5000), firstSeeds(200)
	}
	generators := []struct {
		name  string
		draw  func(seed uint64) string
		seeds []uint64
	}{{"unsound", nettest.Unsound, unsound}, {"usual", nettest.Scenario, usual}}
	for _, g := range generators {
		for _, seed := range g.seeds {
			t.Run(fmt.Sprint(g.name, "/", seed), func(t *testing.T) {
				text := g.draw(seed)
				t.Cleanup(func() {
					if t.Failed() {
						t.Log("\n" + text)
					}
				})
				mustRepeatEveryWay(t, nettest.Load(t, "%s", text))
			})
		}
	}
}

// Each scenario in testdata/twins meets a shortcut at the edge of what it may do.
func TestShortcutsHoldInTheirHardCases(t *testing.T) {
	files, err := os.ReadDir("testdata/twins")
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range files {
		t.Run(file.Name(), func(t *testing.T) { mustRepeatEveryWay(t, hardCase(t, file.Name())) })
	}
}

// A FIFO of one code overflows only when two codes come at one instant. So each
// overflow at r1 must follow a code of its own instant, and none an earlier one.
func TestASkippedCopyDoesNotStayInTheFIFO(t *testing.T) {
	sc := hardCase(t, "full-fifo.yaml")
	served := map[spw.Time]bool{}
	traced := playWith(t, sc, run.Options{Trace: true})
	for _, e := range slices.Concat(traced.at("r1", spw.CodeIgnored), traced.at("r1", spw.ISRSet), traced.at("r1", spw.ISRCleared)) {
		served[e.At] = true
	}
	overflows := playWith(t, sc, run.Options{}).at("", spw.FIFOOverflow)
	if len(overflows) != 21 {
		t.Errorf("%d overflows, not 21", len(overflows))
	}
	for _, e := range overflows {
		if e.Port == 0 && !served[e.At] {
			t.Errorf("at %s the FIFO is full, with no code of that instant in it", e.At)
		}
	}
}

func hardCase(t *testing.T, name string) *model.Scenario {
	t.Helper()
	text, err := os.ReadFile("testdata/twins/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return nettest.Load(t, "%s", text)
}
