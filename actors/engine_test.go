package actors_test

import (
	"context"
	"fmt"
	"maps"
	"testing"

	"go.uber.org/goleak"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/engine"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

var everyEngine = []actors.Kind{actors.Actors, actors.Inline, actors.Free}

type watcher func(e *spw.Event)

func (w watcher) Observe(events []spw.Event) {
	for i := range events {
		w(&events[i])
	}
}

func mustRun(ctx context.Context, t *testing.T, sc *model.Scenario, o run.Options) *result.Result {
	t.Helper()
	r, err := run.Run(ctx, sc, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestAStoppedRunGivesItsResultSoFarAndLeavesNoGoroutine(t *testing.T) {
	sc := nettest.Load(t, `
duration: 1h
network: {generate: {shape: ring, size: 3}}
interrupts: [{id: 0-3, source: n0, handler: n1, every: asap}]
traffic: [{from: n1, to: n2, size: 64, every: asap}]`)
	for _, kind := range everyEngine {
		for _, acks := range []int64{0, 10} {
			ctx, cancel := context.WithCancel(t.Context())
			left := acks
			stop := watcher(func(e *spw.Event) {
				if e.Kind == spw.AckDelivered {
					left--
				}
				if left == 0 {
					cancel()
				}
			})
			r := mustRun(ctx, t, sc, run.Options{Engine: kind, Observers: []spw.Observer{stop}})
			cancel()
			for _, in := range r.Interrupts {
				acks -= in.Acknowledged
			}
			if r.Verdict != result.Inconclusive || acks > 0 || len(r.Violations) > 0 {
				t.Errorf("%s: %s with %+v and %+v", kind, r.Verdict, r.Interrupts, r.Violations)
			}
			goleak.VerifyNone(t)
		}
	}
}

// In the torus and the ring, equal paths bring copies of a code to a router at
// one instant, so its ports race.
func TestTheFreeEngineDeliversTheSameInterrupts(t *testing.T) {
	for _, shape := range []string{"torus, size: 3x3", "ring, size: 4", "star, size: 4"} {
		sc := nettest.Load(t, `
duration: 500us
network: {generate: {shape: %s}}
interrupts:
  - {id: 0-3, source: n0, handler: n2, every: 200us}
  - {id: 4-5, mode: unack, source: n3, handler: [n0, n1, n2], at: 150us}
time_codes: {master: n1, every: 100us, start: 170us}
traffic: [{from: [n0, n1], to: n3, size: 32, every: 200us}]
faults: [{kind: disconnect, link: n1 -- %s, at: 210us, for: 20us}]`, shape, map[bool]string{false: "r1", true: "r0"}[shape[0] == 's'])
		contests := 0
		arrivals := func(kind actors.Kind) map[string]int {
			got := map[string]int{}
			var e engine.Engine
			drive := func(clock *engine.Clock, _ result.Evidence) error {
				e = clock.Engine
				return clock.RunTo(t.Context(), sc.Duration)
			}
			count := watcher(func(e *spw.Event) {
				if e.Kind == spw.InterruptDelivered || e.Kind == spw.AckDelivered || e.Kind == spw.Tick || e.Kind == spw.PacketReceived {
					got[fmt.Sprint(sc.Devices[e.Device].Name, " ", e.Kind, " ", e.Code)]++
				}
			})
			r := mustRun(t.Context(), t, sc, run.Options{Engine: kind, Pace: actors.MaxPace, Observers: []spw.Observer{count}, Drive: drive})
			contests += actors.Contests(e)
			if r.Verdict != result.Pass || r.Interrupts[0].Acknowledged != 2 {
				r.Print(t.Output())
				t.Errorf("%s on %s does not pass with every acknowledge", shape, kind)
			}
			return got
		}
		// Whether ports meet is up to the scheduler, so the run is made until they have.
		const mostRuns = 500
		want, mustRace := arrivals(actors.Inline), shape[0] != 's'
		for runs := 0; runs == 0 || mustRace && contests == 0; runs++ {
			if runs == mostRuns {
				t.Fatalf("%s: no two ports were ever at an ISR together", shape)
			}
			if got := arrivals(actors.Free); !maps.Equal(got, want) {
				t.Fatalf("%s: got %v\nwant %v", shape, got, want)
			}
		}
	}
}
