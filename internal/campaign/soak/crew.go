package soak

import (
	"context"
	"runtime"
	"sync"
	"time"

	"github.com/spwemu/spwemu/internal/campaign/soak/tally"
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

// ballastPerCore is in bytes.
const ballastPerCore = 4 << 20

// Work adds runs to sum until it has as many as the goal, or the context ends,
// which is no error. Batches are added in order, so sum is at all times that of
// the shard's first runs, and its count alone says where to resume. grown is
// called after each, and every second while none ends; its error stops the work.
func (c Crew) Work(ctx context.Context, sum *tally.Tally, goal int64, grown func() error) error {
	// Little outlives a run, so the collector would stop every job many times a
	// second. Memory that is never touched makes it wait, and is not resident.
	defer runtime.KeepAlive(make([]byte, ballastPerCore*runtime.GOMAXPROCS(0)))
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

	waited := time.NewTicker(time.Second)
	defer waited.Stop()
	early := map[int64]played{}
	next, open, pace := sum.Runs, 0, pace{}
	for sum.Runs < goal {
		// The window opens as the cost of a run becomes known.
		for ; open < min(window, c.Jobs+pace.batches) && next < goal; open++ {
			b := Batch{next, pace.size(c, goal-next)}
			todo <- b
			next += b.Runs
		}
		var p played
		select {
		case p = <-done:
			waited.Reset(time.Second)
		case <-waited.C:
			if err := grown(); err != nil {
				return err
			}
			continue
		case <-ctx.Done():
		}
		if stopped(ctx) {
			return nil
		}
		if p.err != nil {
			return p.err
		}
		pace.batches, pace.runs, pace.took = pace.batches+1, pace.runs+p.Runs, pace.took+p.took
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

// pace is what the batches so far have cost.
type pace struct {
	batches int
	runs    int64
	took    time.Duration
}

// size is the runs of the next batch. Batches get smaller towards the end, so
// that all jobs finish together.
func (p pace) size(c Crew, left int64) int64 {
	const growth, taper = 64, 8
	each := max(1, int64(p.took)/max(1, p.runs))
	full := min(int64(c.Stint)/each, growth*p.runs)
	return min(left, max(1, full/taper, min(full, left/int64(2*c.Jobs))))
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

// ballast is memory that is never touched. Runs leave little alive, so without
// it the collector would stop every core after each few of them.
var ballast = sync.OnceValue(func() []byte { return make([]byte, 16<<20) })
