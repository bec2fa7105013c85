package conformance

import (
	"fmt"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/run"
)

// Ten times the run should allocate no more. A schedule and irregular interrupts
// each offer the link several times what it carries.
func BenchmarkOverloadedSource(b *testing.B) {
	for _, queue := range []string{"", "queue: 64KiB"} {
		for _, seconds := range []int{1, 10} {
			sc := nettest.Load(b, twoNodes+`duration: %ds
interrupts: [{id: 1, source: b, handler: a, mean_gap: 30us}]
traffic: [{from: a, to: b, size: 500..1500, every: 25us}, {from: a, to: b, size: 1000, on_interrupt: 1}]`, queue, "", seconds)
			b.Run(fmt.Sprintf("queue=%t/%ds", queue != "", seconds), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					r, err := run.Run(b.Context(), sc, run.Options{})
					if err != nil || r.Traffic[1].Unsent+r.Traffic[1].Dropped < r.Traffic[1].Sent {
						b.Fatalf("the source is not overloaded: %v, %+v", err, r)
					}
				}
			})
		}
	}
}
