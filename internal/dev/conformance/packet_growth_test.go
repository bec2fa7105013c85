package conformance

import (
	"fmt"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/run"
)

// Ten times the flows should take about ten times as long.
func BenchmarkOnePacketFlows(b *testing.B) {
	for _, kind := range []string{"size: 1", "rmap: read, size: 4"} {
		for _, flows := range []int{3000, 30_000} {
			var traffic strings.Builder
			for i := range flows {
				fmt.Fprintf(&traffic, "- {from: n0, to: n1, %s, at: %dus}\n", kind, 100+10*i)
			}
			sc := nettest.Load(b, "duration: %dus\nnetwork: {generate: {shape: star, size: 3}}\ntraffic:\n%s", 200+10*flows, &traffic)
			b.Run(fmt.Sprintf("%s/%d", kind, flows), func(b *testing.B) {
				for b.Loop() {
					playWith(b, sc, run.Options{})
				}
			})
		}
	}
}
