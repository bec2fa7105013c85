package fmea

import (
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/spw"
)

// The checker counts arrivals by its own means.
func TestTheMeterAgreesWithTheResult(t *testing.T) {
	scenarios, arrived := uint64(30), int64(0)
	if nettest.Thorough() {
		scenarios = 500
	}
	for seed := range scenarios {
		a := must(openWith(nettest.Scenario(seed), Options{})).Campaign.(*analysis)
		a.at = a.sc.Duration / 2
		r, m, err := a.run(t.Context(), a.faults(int64(seed)%int64(len(a.cases))), nil)
		if err != nil || len(r.Traffic) != len(a.sc.Traffic) {
			t.Fatalf("seed %d: %v, %+v", seed, err, r.Violations)
		}
		if r.Verdict == result.Fail {
			continue // false and duplicate codes count there, and not here
		}
		handled := map[spw.ID]int64{}
		for i, s := range a.services.list {
			got := m.fared[i].count
			if arrived += got; s.flow == spw.NoFlow {
				handled[s.id] += got
			} else if flow := r.Traffic[i]; !a.sc.Traffic[i].AwaitsReplies() && got != flow.Received || flow.RMAP != nil && got > max(flow.RMAP.Replies, flow.Received) {
				t.Errorf("seed %d: %d of %s arrived, against %+v", seed, got, s.name, flow)
			}
		}
		for _, in := range r.Interrupts {
			if handled[in.ID] != in.Delivered-in.Redundant {
				t.Errorf("seed %d: %d arrived, against %+v", seed, handled[in.ID], in)
			}
		}
	}
	if arrived == 0 {
		t.Error("nothing arrived in any run")
	}
}
