package soak

import (
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/scenarios"
)

// runsWithoutFCT counts the runs that fail, and requires of each that an end entered
// Run without an FCT. It looks at them one by one, since a finding shows only one
// of its runs, and might hide a loss of another sort behind it.
func runsWithoutFCT(t *testing.T, c *Campaign, from, to int64) (failed int64) {
	t.Helper()
	for n := from; n < to; n++ {
		sum, err := c.Tally(t.Context(), slices.Values([]int64{n}))
		if must(t, err); sum.Failed == 0 {
			continue
		}
		failed++
		s, err := c.Summarise(t.Context(), campaign.Progress{Part: sum})
		must(t, err)
		for _, f := range s.(*Summary).Findings {
			if f.Rule != model.PacketLost || !strings.Contains(f.Explanation, "entered Run without having sent an FCT") || !passesUnderRev1(t, f.Text) {
				t.Errorf("run %d fails in another way:\n%s\n%s", n, f.Explanation, f.Text)
			}
		}
	}
	return failed
}

func passesUnderRev1(t *testing.T, reproducer string) bool {
	t.Helper()
	doc, err := scenarios.Parse("reproducer", []byte(reproducer))
	must(t, err)
	must(t, doc.Set("network.standard", "rev1"))
	sc, err := doc.Resolve()
	must(t, err)
	r, err := runOnce(t.Context(), sc, run.Options{})
	must(t, err)
	return r.Verdict == result.Pass
}

func TestSoakFindsRunWithoutFCTInAMission(t *testing.T) {
	const seed = 1895
	if runsWithoutFCT(t, open(t, "plato", "disconnect", "parity_error"), seed-1, seed) != 1 {
		t.Errorf("the run of seed %d passes", seed)
	}
}
