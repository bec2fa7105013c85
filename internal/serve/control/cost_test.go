//go:build unix

package control

import (
	"syscall"
	"testing"
	"time"
)

func cpuTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // fails only on bad arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// BenchmarkOpenPage gives the CPU time of a page's polls, as a share of the time
// between them. That is the most by which they slow a run that has only one core.
func BenchmarkOpenPage(b *testing.B) {
	const period = 250 * time.Millisecond // of connection.js
	for _, name := range []string{"redundant-ring", "deadlock-ring", "dual-redundant", "plato"} {
		b.Run(name, func(b *testing.B) {
			a := serve(b, name, "")
			a.order("POST /step", `{"by": "50ms"}`)
			began := cpuTime()
			for b.Loop() {
				a.call("GET /state", "")
			}
			b.ReportMetric(100*float64(cpuTime()-began)/float64(b.N)/float64(period), "%CPU")
		})
	}
}
