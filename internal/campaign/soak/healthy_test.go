package soak

import (
	"runtime"
	"testing"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/campaign/soak/tally"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/result"
)

// healthy shares 100,000 runs among the built-ins that have nothing wrong with
// them. Those that are quick to run get the most.
var healthy = map[string]int64{
	"redundant-ring": 30_000, "plato": 2000, "arase-ring": 2000, "bepicolombo-mpo": 2000,
	"hazard-babbling-ack-cured": 8000, "hazard-crossed-waves-cured": 8000, "hazard-early-ack-cured": 8000,
	"hazard-legacy-tick-cured": 8000, "hazard-non-atomic-isr-cured": 8000, "hazard-reset-on-disconnect-cured": 8000,
	"hazard-short-queue-cured": 8000, "hazard-stale-code-cured": 8000,
}

// fillsABuffer is those in which a link may restart with a full buffer, and so meet
// the flaw of the 2008 issue. They may fail in that way, and in no other.
var fillsABuffer = map[string]bool{"plato": true, "bepicolombo-mpo": true}

func TestHealthyBuiltinsGiveNoFinding(t *testing.T) {
	for name, runs := range healthy {
		if !nettest.Thorough() {
			runs /= 400
		}
		t.Run(name, func(t *testing.T) {
			c := open(t, name, "disconnect", "parity_error")
			s := conduct(t, c, runs)
			var flawed int64
			if s.Failed > 0 && fillsABuffer[name] {
				flawed = runsWithoutFCT(t, c, 0, runs)
				t.Logf("%d of %d runs entered Run without an FCT", flawed, runs)
			}
			if flawed == 0 && s.Verdict != result.Pass || s.Passed+flawed != runs || s.FaultsFired["disconnect"]+s.FaultsFired["parity_error"] < runs {
				s.Print(t.Output())
				t.Errorf("%d of %d runs passed", s.Passed, runs)
			}
		})
	}
}

func TestEveryEngineSoaks(t *testing.T) {
	const runs = 4
	c := open(t, lineOfThree)
	want := work(t, c, runs, 1).Digest()
	c.Spec.Engine = actors.Actors
	if got := work(t, c, runs, 2).Digest(); got != want {
		t.Errorf("the digest is %s on actors, and %s inline", got, want)
	}
	c.Spec.Engine = actors.Free
	if sum := work(t, c, runs, 2); sum.Passed != runs || sum.Repeated != 0 {
		t.Errorf("on free, %d runs passed and %d were repeated", sum.Passed, sum.Repeated)
	}
}

func TestMemoryDoesNotGrowWithTheRuns(t *testing.T) {
	c, sum := open(t, "testdata/reset-on-disconnect.yaml"), tally.New()
	alive := func(runs int64) (bytes int64) {
		must(t, cores(c, 1).Work(t.Context(), sum, runs, func() error { return nil }))
		runtime.GC()
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	const early, late, bytesPerRun = 200, 2000, 16
	before := alive(early)
	if growth := alive(late) - before; growth > (late-early)*bytesPerRun || sum.Failed < late/10 {
		t.Errorf("the heap grew by %d bytes, with %d runs failed", growth, sum.Failed)
	}
}
