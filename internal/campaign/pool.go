package campaign

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"time"

	"github.com/spwemu/spwemu/internal/engine"
)

// Pool is whoever runs the cases: this machine's cores, or workers elsewhere.
type Pool struct {
	// Run runs a batch, and says how long the cases themselves took.
	Run func(ctx context.Context, b Batch) (Part, time.Duration, error)
	// Jobs is how many batches are under way at once, and BatchTime how long one should take.
	Jobs      int
	BatchTime time.Duration
	// MostInBatch limits a batch's cases, unless it is 0.
	MostInBatch int64
}

// Cores is a pool of goroutines.
func (r *Runner) Cores(jobs int) Pool {
	return Pool{Jobs: jobs, BatchTime: 25 * time.Millisecond, Run: func(ctx context.Context, b Batch) (Part, time.Duration, error) {
		began := time.Now()
		part, err := r.RunBatch(ctx, b)
		return part, time.Since(began), err
	}}
}

type finishedBatch struct {
	Batch
	part Part
	took time.Duration
	err  error
}

// batchesPerJob bounds how far the pool may run ahead of its slowest batch.
const batchesPerJob = 8

// ballastPerCore is in bytes.
const ballastPerCore = 4 << 20

// Work adds cases to sum until it has as many as the goal, or the context ends,
// which is no error. Batches are added in order, so sum is at all times that of
// the shard's first cases, and its count alone says where to resume. grown is
// called after each, and every second while none ends; its error stops the work.
func (pool Pool) Work(ctx context.Context, sum Part, goal int64, grown func() error) error {
	// Little outlives a run, so the collector would stop every job many times a
	// second. Memory that is never touched makes it wait, and is not resident.
	defer runtime.KeepAlive(make([]byte, ballastPerCore*runtime.GOMAXPROCS(0)))
	window := pool.Jobs * batchesPerJob
	todo, done := make(chan Batch, window), make(chan finishedBatch, window)
	ctx, cancel := context.WithCancel(ctx)
	var jobs sync.WaitGroup
	defer jobs.Wait()
	defer cancel()
	defer close(todo)
	for range pool.Jobs {
		jobs.Go(func() { pool.serve(ctx, todo, done) })
	}

	waited := time.NewTicker(time.Second)
	defer waited.Stop()
	early := map[int64]finishedBatch{}
	next, open, spent := sum.Cases(), 0, cost{}
	for sum.Cases() < goal {
		// The window opens as the cost of a case becomes known.
		for ; open < min(window, pool.Jobs+spent.batches) && next < goal; open++ {
			b := Batch{next, spent.size(pool, goal-next)}
			todo <- b
			next += b.Cases
		}
		var finished finishedBatch
		select {
		case finished = <-done:
			waited.Reset(time.Second)
		case <-waited.C:
			if err := grown(); err != nil {
				return err
			}
			continue
		case <-ctx.Done():
		}
		if ctx.Err() != nil {
			return nil
		}
		if finished.err != nil {
			return finished.err
		}
		spent.batches, spent.cases, spent.took = spent.batches+1, spent.cases+finished.Cases, spent.took+finished.took
		early[finished.First] = finished
		for finished, ready := early[sum.Cases()]; ready; finished, ready = early[sum.Cases()] {
			delete(early, finished.First)
			sum.Merge(finished.part)
			open--
		}
		if err := grown(); err != nil {
			return err
		}
	}
	return nil
}

// cost is what the batches so far have cost.
type cost struct {
	batches int
	cases   int64
	took    time.Duration
}

// size is the cases of the next batch. Batches get smaller towards the end, so
// that all jobs finish together.
func (spent cost) size(pool Pool, left int64) int64 {
	const growth, taper = 64, 8
	each := max(1, int64(spent.took)/max(1, spent.cases))
	full := min(int64(pool.BatchTime)/each, growth*spent.cases)
	return min(left, cmp.Or(pool.MostInBatch, left), max(1, full/taper, min(full, left/int64(2*pool.Jobs))))
}

func (pool Pool) serve(ctx context.Context, todo <-chan Batch, done chan<- finishedBatch) {
	for b := range todo {
		if ctx.Err() != nil {
			return
		}
		done <- pool.runGuarded(ctx, b)
	}
}

// runGuarded makes a panic an error, since nothing else on a job's goroutine would.
func (pool Pool) runGuarded(ctx context.Context, b Batch) (f finishedBatch) {
	defer func() {
		if reason := recover(); reason != nil {
			f.err = &engine.Crash{Who: "a batch", Reason: fmt.Sprint(reason), Stack: string(debug.Stack())}
		}
	}()
	f.Batch = b
	f.part, f.took, f.err = pool.Run(ctx, b)
	return f
}

// ballast is memory that is never touched. Runs leave little alive, so without
// it the collector would stop every core after each few of them.
var ballast = sync.OnceValue(func() []byte { return make([]byte, 16<<20) })
