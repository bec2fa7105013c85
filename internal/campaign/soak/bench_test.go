package soak

import (
	"runtime"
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
				if _, err := c.Play(b.Context(), Batch{n, 1}); err != nil {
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
				for cores := 1; cores <= 2; cores++ {
					runtime.GOMAXPROCS(cores)
					began := time.Now()
					if err := c.Cores(cores).Work(b.Context(), tally.New(), runs, func() error { return nil }); err != nil {
						b.Fatal(err)
					}
					took[cores] += time.Since(began)
				}
			}
			b.ReportMetric(took[1].Seconds()/took[2].Seconds(), "x")
		})
	}
}
