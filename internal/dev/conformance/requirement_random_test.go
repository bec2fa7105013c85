package conformance

import (
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

// The figures and the misses are kept apart, and must agree on any network.
func TestRequirementsAgreeWithTheirFigures(t *testing.T) {
	verdicts := map[model.Bound]map[result.Verdict]int{}
	for seed := range packetRuns(16, 400) {
		plain := play(t, "%s", nettest.Equipped(seed))
		o := playWith(t, withEveryBound(*plain.sc), run.Options{})
		for i, f := range o.Traffic {
			if was := plain.Traffic[i]; o.Digest != plain.Digest || f.EndToEnd != was.EndToEnd || f.Bytes != was.Bytes || f.Lost != was.Lost {
				t.Fatalf("seed %d: bounds have changed flow %d from %+v to %+v", seed, i, was, f)
			}
		}
		for _, q := range o.Requirements {
			if q.Flow == nil {
				continue
			}
			told := slices.ContainsFunc(o.Violations, func(v result.Violation) bool { return v.Bound == q.Bound && len(v.Found.Story) > 0 })
			if missed := q.Verdict == result.Fail; missed != (q.Margin != nil && *q.Margin < 0) || missed && !told {
				t.Fatalf("seed %d: %s of %s:\n%s", seed, q.Bound, q.On, summaryOf(o))
			}
			if verdicts[q.Bound] == nil {
				verdicts[q.Bound] = map[result.Verdict]int{}
			}
			verdicts[q.Bound][q.Verdict]++
		}
	}
	for bound, n := range verdicts {
		if n[result.Pass] == 0 || n[result.Fail] == 0 {
			t.Errorf("%s was not both held and missed: %v", bound, n)
		}
	}
}

func withEveryBound(sc model.Scenario) *model.Scenario {
	sc.Expect.Traffic = nil
	for i := range sc.Traffic {
		b := model.Unbounded(i)
		b.MaxLatency, b.MaxLost, b.MaxUnsent, b.MinThroughput = 30*spw.Microsecond, 1, 1, 2*spw.Mbps
		if sc.Traffic[i].AwaitsReplies() {
			b.MaxRoundTrip, b.MaxFailed = 40*spw.Microsecond, 1
		}
		sc.Expect.Traffic = append(sc.Expect.Traffic, b)
	}
	return &sc
}
