package campaign

import (
	"context"
	"errors"
	"fmt"
	"testing"
	"testing/synctest"
	"time"

	"go.uber.org/goleak"

	"github.com/spwemu/spwemu/internal/engine"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// count is a Part that is nothing but its cases.
type count struct{ n int64 }

func (c *count) Cases() int64     { return c.n }
func (c *count) String() string   { return fmt.Sprint(c.n) }
func (c *count) Merge(other Part) { c.n += other.Cases() }

func TestALateBatchLeavesNoGapInTheSum(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const slow = 3
		pool := Pool{Jobs: 4, Run: func(ctx context.Context, b Batch) (Part, time.Duration, error) {
			if b.First == slow {
				<-ctx.Done()
			}
			return &count{b.Cases}, time.Second, nil
		}}
		ctx, stop := context.WithTimeout(t.Context(), time.Minute)
		defer stop()
		var sum count
		if err := pool.Work(ctx, &sum, 1000, func() error { return nil }); err != nil || sum.n != slow {
			t.Errorf("the sum has %d cases, though case %d never ended (%v)", sum.n, slow, err)
		}
	})
}

func TestAPoolIsHeardFromWhileNoBatchEnds(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		heard := errors.New("heard")
		stuck := Pool{Jobs: 1, Run: func(ctx context.Context, _ Batch) (Part, time.Duration, error) {
			<-ctx.Done()
			return nil, 0, ctx.Err()
		}}
		if err := stuck.Work(t.Context(), new(count), 1, func() error { return heard }); !errors.Is(err, heard) {
			t.Errorf("it ends with %v", err)
		}
	})
}

func TestAnErrorStopsTheWork(t *testing.T) {
	full := errors.New("the disk is full")
	pool := Pool{Jobs: 2, Run: func(_ context.Context, b Batch) (Part, time.Duration, error) {
		return &count{b.Cases}, time.Second, nil
	}}
	if err := pool.Work(t.Context(), new(count), Endless, func() error { return full }); !errors.Is(err, full) {
		t.Errorf("the error is %v", err)
	}
}

func TestAPanicInAJobIsACrash(t *testing.T) {
	pool := Pool{Jobs: 2, Run: func(context.Context, Batch) (Part, time.Duration, error) { panic("out of range") }}
	err := pool.Work(t.Context(), new(count), 5, func() error { return nil })
	if crash, ok := errors.AsType[*engine.Crash](err); !ok || crash.Reason != "out of range" {
		t.Errorf("the error is %v", err)
	}
}
