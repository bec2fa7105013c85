package run_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
)

// The kinds of a device must each have an effect, which their rows do not name.
func TestEachFaultOfADeviceFires(t *testing.T) {
	for _, kind := range model.FaultKinds() {
		if kind.OnWire() {
			continue
		}
		sc := nettest.Load(t, "network: {nodes: [a, b], links: [a -- b]}\nfaults: [{kind: isr_flip, device: a, id: 1, at: 100us}]")
		sc.Faults[0].Kind = kind
		if r, err := run.Run(t.Context(), sc, run.Options{}); err != nil || r.Faults[0].Fired != 1 {
			t.Errorf("%s: %v, %+v", kind, err, r)
		}
	}
}

// BenchmarkManyFaults has all its faults in one place, one for each interrupt.
// The time for a fault should not grow with their number.
func BenchmarkManyFaults(b *testing.B) {
	for _, plan := range []struct{ name, fault string }{ // [1] counts from 1, and [2] is a time
		{"wire-when", "{kind: parity_error, link: a -> b, when: {code: interrupt, nth: %[1]d}}"},
		{"wire-at", "{kind: parity_error, link: a -> b, at: %[2]dus}"},
		{"noise", "{kind: noise, link: a -> b, ber: 1e-3, at: %[2]dus, for: 10us}"},
		{"device-when", "{kind: stall, device: b, for: 1us, when: {code: interrupt, nth: %[1]d}}"},
		{"babble", "{kind: babble, device: b, code: ack, id: 2, reply: true, every: 8us, at: %[2]dus, for: 10us}"},
	} {
		for _, n := range []int{1000, 10000} {
			b.Run(fmt.Sprint(plan.name, "/", n), func(b *testing.B) {
				var faults strings.Builder
				for i := 1; i <= n; i++ {
					fmt.Fprintf(&faults, "- "+plan.fault+"\n", i, 100*i+50)
				}
				sc := nettest.Load(b, `
duration: %dus
network: {nodes: [a, b], links: [a -- b]}
interrupts: [{id: 1, source: a, handler: b, every: 100us}]
faults:
%s`, 100*n+200, &faults)
				for b.Loop() {
					if _, err := run.Run(b.Context(), sc, run.Options{}); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n), "ns/fault")
			})
		}
	}
}
