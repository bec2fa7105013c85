package soak

import (
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/spwemu/spwemu/internal/campaign/soak/tally"
)

func BenchmarkRun(b *testing.B) {
	for _, name := range []string{"redundant-ring", "plato", "arase-ring", "bepicolombo-mpo"} {
		b.Run(name, func(b *testing.B) {
			c := open(b, name)
			b.ReportAllocs()
			for n := int64(0); b.Loop(); n++ {
				if _, err := c.Tally(b.Context(), slices.Values([]int64{n})); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkScaling reports how many times faster two cores are than one.
func BenchmarkScaling(b *testing.B) {
	for name, runs := range map[string]int64{"redundant-ring": 5000, "plato": 200} {
		b.Run(name, func(b *testing.B) {
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
			c := open(b, name)
			var took [3]time.Duration
			for b.Loop() {
				for jobs := 1; jobs <= 2; jobs++ {
					runtime.GOMAXPROCS(jobs)
					began := time.Now()
					if err := cores(c, jobs).Work(b.Context(), tally.New(), runs, func() error { return nil }); err != nil {
						b.Fatal(err)
					}
					took[jobs] += time.Since(began)
				}
			}
			b.ReportMetric(took[1].Seconds()/took[2].Seconds(), "x")
		})
	}
}
