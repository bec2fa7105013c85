package engine

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/spwemu/spwemu/internal/spw"
)

// Pace is emulated seconds for each second of the wall clock.
type Pace float64

// The paces with names.
const (
	RealTime Pace = 1
	MaxPace  Pace = math.MaxFloat64
)

// ParsePace reads a positive number or "max".
func ParsePace(text string) (Pace, error) {
	if strings.EqualFold(text, "max") {
		return MaxPace, nil
	}
	p, err := strconv.ParseFloat(text, 64)
	if err != nil || !(p > 0) {
		return 0, fmt.Errorf("%q is no pace: use 1 for real time, 0.001 for a thousand times slower, or max", text)
	}
	return min(Pace(p), MaxPace), nil
}

// A bit lasts nanoseconds and a timer wakes tens of microseconds late, so the
// clock never sleeps for a symbol. It sleeps far longer, and then runs all that the wall
// clock has passed.
const (
	shortestSleep = 500 * time.Microsecond
	longestSleep  = 100 * time.Millisecond // so that progress is seen
)

// Clock keeps an engine from running ahead of its pace. An engine that cannot
// keep up stays exact, and the clock notes the lag.
type Clock struct {
	Engine   Engine
	Pace     Pace
	Progress func(now spw.Time) // may be nil

	began time.Time
	now   spw.Time
	next  spw.Time
	lag   time.Duration
}

// Now is how far the run has come.
func (c *Clock) Now() spw.Time { return c.now }

// Lag is the furthest that a step has been behind the wall clock.
func (c *Clock) Lag() time.Duration { return c.lag }

// RunTo runs until the emulated time, or until the context ends.
func (c *Clock) RunTo(ctx context.Context, until spw.Time) error {
	if c.began.IsZero() {
		c.began = time.Now()
	}
	for ctx.Err() == nil {
		limit := c.allowed(until)
		next, err := c.Engine.Advance(limit)
		if err != nil {
			return err
		}
		c.now, c.next = max(c.now, min(limit, next)), next
		if c.Progress != nil {
			c.Progress(c.now)
		}
		switch {
		case next <= limit:
		case limit == until:
			return nil
		default:
			c.sleep(ctx, min(next, until))
		}
	}
	return ctx.Err()
}

// allowed is the emulated time that the wall clock allows, up to until.
func (c *Clock) allowed(until spw.Time) spw.Time {
	if c.Pace == MaxPace {
		return until
	}
	elapsed := time.Since(c.began).Seconds()
	if behind := elapsed - c.wall(c.next); behind > c.lag.Seconds() {
		c.lag = time.Duration(behind * float64(time.Second))
	}
	if elapsed >= c.wall(until) {
		return until
	}
	return min(until, spw.Time(elapsed*float64(c.Pace)*float64(spw.Second)))
}

// wall is when an emulated time is due, in seconds from the start.
func (c *Clock) wall(t spw.Time) float64 { return t.Seconds() / float64(c.Pace) }

func (c *Clock) sleep(ctx context.Context, until spw.Time) {
	ahead := min(c.wall(until)-time.Since(c.began).Seconds(), longestSleep.Seconds())
	timer := time.NewTimer(max(shortestSleep, time.Duration(ahead*float64(time.Second))))
	defer timer.Stop()
	select {
	case <-timer.C:
	case <-ctx.Done():
	}
}
