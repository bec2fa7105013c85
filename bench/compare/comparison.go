//go:build linux

package main

import (
	"context"
	"fmt"
	"math"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/bench"
	"github.com/spwemu/spwemu/internal/spw"
)

// side is one of the two things that a ratio compares.
type side func(ctx context.Context) (sample, error)

// comparison makes the sides, and keeps what they have shown.
type comparison struct {
	// The programs: the SystemC model, and the two spwemu commands of -older.
	baseline, older, newer string

	rounds    int
	digests   map[job]string
	agreement []string
}

// spwemu is a side that holds each run to the digest of the first of its length.
func (c *comparison) spwemu(j job) side {
	return func(ctx context.Context) (sample, error) {
		s, err := j.spawn(ctx)
		if err != nil {
			return s, err
		}
		return s, c.sameDigest(j.Workload, j.Stretch, s.Digest)
	}
}

func (c *comparison) inline(w bench.Workload, stretch float64) side {
	return c.spwemu(job{w, stretch, actors.Inline, actors.MaxPace})
}

func (c *comparison) actors(w bench.Workload, stretch float64) side {
	return c.spwemu(job{w, stretch, actors.Actors, actors.MaxPace})
}

func (c *comparison) sameDigest(w bench.Workload, stretch float64, digest string) error {
	key := job{Workload: w, Stretch: stretch}
	if first, ok := c.digests[key]; ok && first != digest {
		return fmt.Errorf("%s gave the digest %s, and then %s", w, first, digest)
	}
	c.digests[key] = digest
	return nil
}

// systemC is a side that holds each run to spwemu's figures for the same workload.
func (c *comparison) systemC(w bench.Workload, stretch float64, mode nullMode) side {
	var want figures
	var text []byte
	var until spw.Time
	prepare := func(ctx context.Context) error {
		sc, err := w.Scenario(stretch)
		if err != nil {
			return err
		}
		f, r, err := reference(ctx, sc)
		if err != nil {
			return err
		}
		// The kernel stops short of its limit, so that lies just past the last event.
		want, until = f, spw.Time(math.Ceil(r.Emulated+1))*spw.Nanosecond
		if text, err = writeWorkload(sc, until); err != nil {
			return err
		}
		return c.sameDigest(w, stretch, r.Digest)
	}
	return func(ctx context.Context) (sample, error) {
		first := want == nil
		if first {
			if err := prepare(ctx); err != nil {
				return sample{}, err
			}
		}
		got, seconds, err := runBaseline(ctx, c.baseline, mode, text)
		if err != nil {
			return sample{}, err
		}
		gap, err := agree(want, got)
		if err != nil {
			return sample{}, fmt.Errorf("on %s the baseline disagrees, so its speed says nothing:\n%w", w, err)
		}
		if first {
			c.agreement = append(c.agreement, fmt.Sprintf("| `%s` | %s | %s | %.0f | %.0f | %.0f | %.3f%% |",
				w, mode, until.Rough(), got.sum("_arrived"), got["isr_changes"], got["ticks"], 100*gap))
		}
		return sample{Emulated: until.Seconds(), CPU: seconds}, nil
	}
}

// meanOf is a short side run so many times, so that it meets as much of the
// machine's noise as the long one that it is held against.
func meanOf(runs int, short side) side {
	return func(ctx context.Context) (s sample, err error) {
		var cpu float64
		for range runs {
			if s, err = short(ctx); err != nil {
				return s, err
			}
			cpu += s.CPU
		}
		s.CPU = cpu / float64(runs)
		return s, nil
	}
}

// pair is one round: a run of each side, one straight after the other.
type pair struct{ a, b sample }

// interleave runs the sides in turn, so that whatever else loads the machine
// weighs on both alike. Each goes first in every other round.
func (c *comparison) interleave(ctx context.Context, a, b side) ([]pair, error) {
	pairs := make([]pair, c.rounds)
	sides := [2]side{a, b}
	for i := range pairs {
		var got [2]sample
		for _, turn := range [2]int{i % 2, 1 - i%2} {
			var err error
			if got[turn], err = sides[turn](ctx); err != nil {
				return nil, err
			}
		}
		pairs[i] = pair{got[0], got[1]}
	}
	return pairs, nil
}
