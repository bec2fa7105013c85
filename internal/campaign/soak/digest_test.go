package soak

import (
	"reflect"
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/campaign/soak/tally"
)

func TestTheSummaryIsTheSameWhoeverMakesTheRuns(t *testing.T) {
	const runs = 100
	c := open(t, "testdata/reset-on-disconnect.yaml", "all")
	want := work(t, c, runs, 1)
	if len(want.Failures) < 2 || want.Passed == 0 {
		t.Fatalf("%d failures and %d passes leave little to compare", len(want.Failures), want.Passed)
	}
	sums := map[string]*tally.Tally{"8 jobs": work(t, c, runs, 8), "3 shards": tally.New(), "resumed": work(t, c, runs/3, 2)}
	must(t, cores(c, 3).Work(t.Context(), sums["resumed"], runs, func() error { return nil }))
	for _, number := range []int64{3, 1, 2} {
		c.Spec.Shard = campaign.Shard{Number: number, Of: 3}
		sums["3 shards"].Merge(work(t, c, c.Spec.Shard.Share(runs), 2))
	}
	for how, got := range sums {
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%s: the digest is %s against %s, or the rest of the tally differs", how, got.Digest(), want.Digest())
		}
	}
}

func TestTheDigestTellsCampaignsApart(t *testing.T) {
	seen := map[string]string{}
	for how, sum := range map[string]*tally.Tally{
		"plain":        work(t, open(t, lineOfThree), 10, 1),
		"one more run": work(t, open(t, lineOfThree), 11, 1),
		"seed":         work(t, open(t, lineOfThree+"seed: 2"), 10, 1),
		"kinds":        work(t, open(t, lineOfThree, "disconnect"), 10, 1),
	} {
		if other, repeated := seen[sum.Digest()]; repeated {
			t.Errorf("%s and %s have one digest", how, other)
		}
		seen[sum.Digest()] = how
	}
}

func TestASeedHasOneRunWhicheverSeedCameFirst(t *testing.T) {
	fifth, err := open(t, lineOfThree).Tally(t.Context(), slices.Values([]int64{4}))
	must(t, err)
	if alone := work(t, open(t, lineOfThree+"seed: 5"), 1, 1); alone.Digest() != fifth.Digest() {
		t.Error("seed 5 gives another run on its own")
	}
}
