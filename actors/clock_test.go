package actors_test

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

// These tests run on synctest's wall clock, which moves only while all sleep. A
// clock that spun instead of sleeping would never end.

const light = `
duration: 2s
network: {routers: [r], nodes: [a, b], links: [a -- r, r -- b]}
interrupts: [{id: 1, source: a, handler: b, every: 50ms}]`

func TestAPacedRunKeepsToTheWallClock(t *testing.T) {
	for pace, want := range map[actors.Pace]time.Duration{1: 2 * time.Second, 0.1: 20 * time.Second, 10: 200 * time.Millisecond} {
		synctest.Test(t, func(t *testing.T) {
			began, wakes := time.Now(), 0
			onTime := watcher(func(e *spw.Event) {
				due := time.Duration(e.At.Nanoseconds() / float64(pace))
				if late := time.Since(began) - due; e.At < 2*spw.Second && (late < -time.Nanosecond || late > time.Millisecond) {
					t.Errorf("pace %g: the event of %s comes %s late", pace, e.At, late)
				}
			})
			r := mustRun(t.Context(), t, nettest.Load(t, light), run.Options{
				Pace: pace, Observers: []spw.Observer{onTime}, Progress: func(spw.Time) { wakes++ },
			})
			if took := time.Duration(r.Wall); took < want || took > want+time.Millisecond || wakes > 500 || r.Interrupts[0].Delivered != 40 {
				t.Errorf("pace %g: took %s and woke %d times for %d interrupts", pace, took, wakes, r.Interrupts[0].Delivered)
			}
		})
	}
}

func TestARunThatFallsBehindStaysExactAndSaysSo(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		stall := watcher(func(e *spw.Event) {
			if e.Kind == spw.InterruptSent && e.At == 100*spw.Microsecond {
				time.Sleep(time.Second)
			}
		})
		sc := nettest.Load(t, light)
		r := mustRun(t.Context(), t, sc, run.Options{Pace: actors.RealTime, Observers: []spw.Observer{stall}})
		if lag := time.Duration(r.Lag); lag < 940*time.Millisecond || lag > 1002*time.Millisecond || time.Duration(r.Wall) > 2001*time.Millisecond {
			t.Errorf("a stall of 1s gives a lag of %s, in a run of %s", lag, time.Duration(r.Wall))
		}
		if want := mustRun(t.Context(), t, sc, run.Options{}); r.Digest != want.Digest || want.Wall != 0 {
			t.Errorf("the digest is %s; unpaced it is %s, after %d ns asleep", r.Digest, want.Digest, want.Wall)
		}
	})
}

func TestASleepingRunStopsAtOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const after = 1234 * time.Millisecond
		ctx, cancel := context.WithTimeout(t.Context(), after)
		defer cancel()
		r := mustRun(ctx, t, nettest.Load(t, light), run.Options{Pace: actors.RealTime})
		if r.Verdict != result.Inconclusive || time.Duration(r.Wall) != after || r.Interrupts[0].Delivered != 25 {
			t.Errorf("%s after %s, with %+v", r.Verdict, time.Duration(r.Wall), r.Interrupts)
		}
	})
}

func TestAnIdleHourTakesNoMoreStepsThanAnIdleMillisecond(t *testing.T) {
	for _, kind := range []actors.Kind{actors.Actors, actors.Inline} {
		batches := func(duration string) (n int) {
			sc := nettest.Load(t, "duration: %s\nnetwork: {generate: {shape: torus, size: 3x3}}", duration)
			r := mustRun(t.Context(), t, sc, run.Options{Engine: kind, Pace: actors.MaxPace, Progress: func(spw.Time) { n++ }})
			if r.Verdict != result.Pass || r.Emulated != sc.Duration.Nanoseconds() {
				t.Errorf("%s: %s after %g ns", kind, r.Verdict, r.Emulated)
			}
			return n
		}
		if hour, millisecond := batches("1h"), batches("1ms"); hour != millisecond {
			t.Errorf("%s: %d batches of steps against %d", kind, hour, millisecond)
		}
	}
}

func TestParsePace(t *testing.T) {
	for text, want := range map[string]actors.Pace{
		"1": actors.RealTime, "1e-3": 0.001, "MAX": actors.MaxPace, "inf": actors.MaxPace,
		"0": 0, "-1": 0, "nan": 0, "": 0, "fast": 0,
	} {
		if got, err := actors.ParsePace(text); got != want || err != nil != (want == 0) {
			t.Errorf("%q gives %g, %v", text, got, err)
		}
	}
}
