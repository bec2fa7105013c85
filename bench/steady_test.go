package bench

import (
	"fmt"
	"math"
	"runtime"
	"testing"

	"go.uber.org/goleak"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

var thorough = nettest.Thorough()

// steadyScenarios each last until every latency has been taken more often than
// stats.Spans keeps them singly, which is where the steady state begins.
func steadyScenarios(t *testing.T) (all []*model.Scenario) {
	t.Helper()
	add := func(sc *model.Scenario, err error) {
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, sc)
	}
	add(resolve(`
name: codes
duration: 5ms
network: {rate: 200Mbit/s, generate: {shape: ring, size: 3}}
time_codes: {master: n2, every: 50us}
interrupts: [{id: 0, source: n0, handler: n1, every: asap}, {id: 1, source: n1, handler: n2, mean_gap: 1us}]`))
	add(resolve(`
name: packets
duration: 700us
network: {rate: 200Mbit/s, generate: {shape: line, size: 2}}
traffic: [{from: n0, to: n1, size: 24, every: asap}, {from: n1, to: n0, size: 16, every: asap}]`))
	if thorough {
		add(Storm.Scenario(2.5))
		add(Mission.Scenario(12))
		add(Packets.Scenario(6))
	}
	return all
}

// allocated runs a scenario for a multiple of its duration. It returns the heap
// objects made after the first duration, and the bytes of the whole run.
func allocated(t *testing.T, sc model.Scenario, engine actors.Kind, times spw.Time) (steadyObjects, allBytes uint64) {
	t.Helper()
	warm := sc.Duration
	sc.Duration *= times
	var before, from, to, after runtime.MemStats
	progress := func(now spw.Time) {
		if from.Mallocs == 0 && now >= warm {
			runtime.ReadMemStats(&from)
		}
		if to.Mallocs == 0 && now >= sc.Duration {
			runtime.ReadMemStats(&to)
		}
	}
	runtime.GC()
	runtime.ReadMemStats(&before)
	r, err := run.Run(t.Context(), &sc, run.Options{Engine: engine, Pace: actors.MaxPace, Progress: progress})
	runtime.ReadMemStats(&after)
	if err != nil {
		t.Fatal(err)
	}
	if r.Verdict != result.Pass || to.Mallocs == 0 || r.Events < 1000*int64(times) {
		t.Fatalf("the run showed nothing: %s after %d events", r.Verdict, r.Events)
	}
	return to.Mallocs - from.Mallocs, after.TotalAlloc - before.TotalAlloc
}

// The runtime makes an object of its own now and then. The model's would come
// back in every try.
func TestTheSteadyStateAllocatesNothing(t *testing.T) {
	for _, sc := range steadyScenarios(t) {
		for _, engine := range []actors.Kind{actors.Inline, actors.Actors} {
			t.Run(fmt.Sprint(sc.Name, " on ", engine), func(t *testing.T) {
				least := uint64(math.MaxUint64)
				for try := 0; try < 3 && least > 0; try++ {
					objects, _ := allocated(t, *sc, engine, 2)
					least = min(least, objects)
				}
				if least > 0 {
					t.Errorf("%d objects were allocated from %s on", least, sc.Duration)
				}
			})
		}
	}
}

// A run cannot hold more than it has allocated in all.
func TestMemoryDoesNotGrowWithTheLengthOfARun(t *testing.T) {
	const runtimesOwn = 16 << 10
	for _, sc := range steadyScenarios(t) {
		t.Run(sc.Name, func(t *testing.T) {
			_, short := allocated(t, *sc, actors.Inline, 1)
			_, long := allocated(t, *sc, actors.Inline, 10)
			if long > short+runtimesOwn {
				t.Errorf("a run of %s allocates %d bytes, and one ten times longer %d", sc.Duration, short, long)
			}
		})
	}
}
