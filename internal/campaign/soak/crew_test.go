package soak

import (
	"context"
	"errors"
	"reflect"
	"testing"
	"time"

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
	must(t, c.Cores(3).Work(t.Context(), sums["resumed"], runs, func() error { return nil }))
	for _, number := range []int64{3, 1, 2} {
		c.Spec.Shard = Shard{number, 3}
		sums["3 shards"].Add(work(t, c, c.Spec.Shard.Share(runs), 2))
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
	fifth, err := open(t, lineOfThree).Play(t.Context(), Batch{First: 4, Runs: 1})
	must(t, err)
	if alone := work(t, open(t, lineOfThree+"seed: 5"), 1, 1); alone.Digest() != fifth.Digest() {
		t.Error("seed 5 gives another run on its own")
	}
}

func TestALateBatchLeavesNoGapInTheSum(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	const slow = 3
	crew := Crew{Jobs: 4, Play: func(ctx context.Context, b Batch) (*tally.Tally, time.Duration, error) {
		if b.First == slow {
			<-ctx.Done()
		}
		sum := tally.New()
		sum.Runs = b.Runs
		return sum, time.Second, nil
	}}
	sum, finished := tally.New(), 0
	must(t, crew.Work(ctx, sum, 1000, func() error {
		if finished++; finished > 20 && sum.Runs >= slow {
			stop()
		}
		return nil
	}))
	if sum.Runs != slow {
		t.Errorf("the sum has %d runs, though run %d never ended", sum.Runs, slow)
	}
}

func TestAnErrorStopsTheWork(t *testing.T) {
	full := errors.New("the disk is full")
	sum := tally.New()
	if err := open(t, lineOfThree).Cores(2).Work(t.Context(), sum, 1<<40, func() error { return full }); !errors.Is(err, full) {
		t.Errorf("the error is %v", err)
	}
}

func TestShardsShareEveryRunOnce(t *testing.T) {
	for of := int64(1); of <= 5; of++ {
		for runs := range int64(12) {
			made := map[int64]int{}
			for number := int64(1); number <= of; number++ {
				for nth := range (Shard{number, of}).Share(runs) {
					made[Shard{number, of}.run(nth)]++
				}
			}
			for place := range runs {
				if made[place] != 1 || len(made) != int(runs) {
					t.Fatalf("%d shards of %d runs make %v", of, runs, made)
				}
			}
		}
	}
}

func TestACrewIsHeardFromWhileNoBatchEnds(t *testing.T) {
	heard := errors.New("heard")
	stuck := Crew{Jobs: 1, Play: func(ctx context.Context, _ Batch) (*tally.Tally, time.Duration, error) {
		<-ctx.Done()
		return nil, 0, ctx.Err()
	}}
	if err := stuck.Work(t.Context(), tally.New(), 1, func() error { return heard }); !errors.Is(err, heard) {
		t.Errorf("it ends with %v", err)
	}
}
