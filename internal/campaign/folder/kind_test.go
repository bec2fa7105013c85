package folder

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"go.uber.org/goleak"

	"github.com/spwemu/spwemu/internal/campaign"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// numbers is a kind of campaign whose options are its count of cases. A case
// takes a millisecond, and its outcome is its number.
var numbers = campaign.Kinds{{
	Name: "numbers",
	Open: func(spec campaign.Spec) (campaign.Campaign, error) {
		cases, err := strconv.ParseInt(string(spec.Options), 10, 64)
		return numbered{cases: cases}, err
	},
	NewPart: func() campaign.Part { return new(list) },
}}

type numbered struct {
	campaign.Campaign // the runner needs no summary
	cases             int64
}

func (n numbered) Prepare(context.Context, func(float64)) (campaign.Outline, error) {
	return campaign.Outline{Identity: fmt.Sprint(n.cases), Cases: n.cases}, nil
}

func (numbered) Run(_ context.Context, cases iter.Seq[int64]) (campaign.Part, error) {
	part := list(slices.Collect(cases))
	time.Sleep(time.Duration(len(part)) * time.Millisecond)
	return &part, nil
}

type list []int64

func (l *list) Cases() int64   { return int64(len(*l)) }
func (l *list) String() string { return fmt.Sprint(*l) }

func (l *list) Merge(other campaign.Part) {
	*l = append(*l, *other.(*list)...)
	slices.Sort(*l)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// work is one session on a shard of numbers, with two jobs.
func work(t *testing.T, path string, cases int64, shard campaign.Shard, bounds Bounds) *Record {
	t.Helper()
	runner, err := numbers.Open(campaign.Spec{Kind: "numbers", Shard: shard, Options: fmt.Append(nil, cases)})
	must(t, err)
	must(t, runner.Prepare(t.Context(), nil))
	f, err := Open(path, runner)
	must(t, err)
	defer f.Close()
	must(t, f.Record.Advance(t.Context(), Session{Bounds: bounds, Cases: runner.Cases, Pool: runner.Cores(2), Save: f.Save}))
	return f.Record
}

func TestAnyKindIsResumedAndMergedWithEachCaseOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const cases = 1201
		paths := []string{t.TempDir(), t.TempDir()}
		first, second := campaign.Shard{Number: 1, Of: 2}, campaign.Shard{Number: 2, Of: 2}
		work(t, paths[0], cases, second, Bounds{})
		if r := work(t, paths[1], cases, first, Bounds{For: 100 * time.Millisecond}); r.Finished || r.Part.Cases() == 0 {
			t.Fatalf("after %d cases of its 601, finished is %v", r.Part.Cases(), r.Finished)
		}
		if _, err := Merge(numbers, paths); err == nil || !strings.Contains(err.Error(), "give its numbers command again") {
			t.Errorf("an unfinished shard gives %v", err)
		}
		work(t, paths[1], cases, first, Bounds{})
		whole, err := Merge(numbers, paths)
		must(t, err)
		for i, n := range *whole.Part.(*list) {
			if n != int64(i) {
				t.Fatalf("case %d is in place %d", n, i)
			}
		}
		if whole.Part.Cases() != cases {
			t.Errorf("%d cases are merged", whole.Part.Cases())
		}
		if _, err := Merge(nil, paths); err == nil || !strings.Contains(err.Error(), "upgrade") {
			t.Errorf("an unknown kind gives %v", err)
		}
	})
}

func TestTimeAloneSetsNoLimitOnTheRunsOfAnEndlessCampaign(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		if r := work(t, t.TempDir(), campaign.Endless, campaign.Whole, Bounds{}); !r.Finished || r.Part.Cases() != DefaultRuns {
			t.Errorf("with no bound: %d runs, and finished is %v", r.Part.Cases(), r.Finished)
		}
		// Two jobs have time for 2,000, less the batches under way.
		if r := work(t, t.TempDir(), campaign.Endless, campaign.Whole, Bounds{For: time.Second}); !r.Finished || r.Part.Cases() < 1800 || r.Part.Cases() > 2000 {
			t.Errorf("in a second: %d runs, and finished is %v", r.Part.Cases(), r.Finished)
		}
	})
}
