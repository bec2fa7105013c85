package soak

import (
	"context"
	"sync"
	"time"

	"github.com/spwemu/spwemu/internal/soak/tally"
)

// Crew is whoever makes the runs: this machine's cores, or workers elsewhere.
type Crew struct {
	// Play makes a batch, and says how long the runs themselves took.
	Play func(ctx context.Context, b Batch) (*tally.Tally, time.Duration, error)
	// Jobs is how many batches are under way at once, and Stint how long one should take.
	Jobs  int
	Stint time.Duration
}

// Cores is a crew of goroutines.
func (c *Campaign) Cores(jobs int) Crew {
	return Crew{Jobs: jobs, Stint: 25 * time.Millisecond, Play: func(ctx context.Context, b Batch) (*tally.Tally, time.Duration, error) {
		began := time.Now()
		sum, err := c.Play(ctx, b)
		return sum, time.Since(began), err
	}}
}

type played struct {
	Batch
	sum  *tally.Tally
	took time.Duration
	err  error
}

// batchesPerJob bounds how far the crew may run ahead of its slowest batch.
const batchesPerJob = 8

// Work adds runs to sum until it has as many as the goal, or the context ends,
// which is no error. Batches are added in order, so sum is at all times that of
// the shard's first runs, and its count alone says where to resume. grown is
// called after each, and its error stops the work.
func (c Crew) Work(ctx context.Context, sum *tally.Tally, goal int64, grown func() error) error {
	window := c.Jobs * batchesPerJob
	todo, done := make(chan Batch, window), make(chan played, window)
	ctx, cancel := context.WithCancel(ctx)
	var jobs sync.WaitGroup
	defer jobs.Wait()
	defer cancel()
	defer close(todo)
	for range c.Jobs {
		jobs.Go(func() { c.serve(ctx, todo, done) })
	}

	early := map[int64]played{}
	next, size, open := sum.Runs, int64(1), 0
	for sum.Runs < goal {
		for ; open < window && next < goal; open++ {
			// Batches get small towards the end, so that all jobs finish together.
			b := Batch{next, max(1, min(size, (goal-next)/int64(2*c.Jobs)))}
			todo <- b
			next += b.Runs
		}
		var p played
		select {
		case p = <-done:
		case <-ctx.Done():
		}
		if stopped(ctx) {
			return nil
		}
		if p.err != nil {
			return p.err
		}
		size = max(1, min(16*p.Runs, p.Runs*int64(c.Stint)/int64(max(p.took, 1))))
		early[p.First] = p
		for p, ready := early[sum.Runs]; ready; p, ready = early[sum.Runs] {
			delete(early, p.First)
			sum.Add(p.sum)
			open--
		}
		if err := grown(); err != nil {
			return err
		}
	}
	return nil
}

func (c Crew) serve(ctx context.Context, todo <-chan Batch, done chan<- played) {
	for b := range todo {
		if stopped(ctx) {
			return
		}
		sum, took, err := c.Play(ctx, b)
		done <- played{b, sum, took, err}
	}
}

func stopped(ctx context.Context) bool { return ctx.Err() != nil }
