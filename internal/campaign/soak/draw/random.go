package draw

import (
	"math/bits"
	"math/rand/v2"

	"github.com/spwemu/spwemu/internal/spw"
)

// random draws in whole numbers only, so that every processor draws alike.
type random struct{ *rand.Rand }

func (r random) oneIn(n int) bool { return r.IntN(n) == 0 }

func pick[T any](r random, from []T) T { return from[r.IntN(len(from))] }

// scale is from least to most, with each doubling as likely as the next.
func (r random) scale(least, most int64) int64 {
	if most <= least {
		return least
	}
	low := least << r.IntN(bits.Len64(uint64(most/least)))
	return low + r.Int64N(min(low, most-low+1))
}

// count is from 1 to most, and more often small.
func (r random) count(most int) int { return int(r.scale(1, int64(most))) }

// span is a time on that scale, in whole nanoseconds.
func (r random) span(least, most spw.Time) spw.Time {
	return spw.Time(r.scale(int64(least/spw.Nanosecond), int64(most/spw.Nanosecond))) * spw.Nanosecond
}

// before is any time from 0 up to a limit.
func (r random) before(limit spw.Time) spw.Time { return spw.Time(r.Int64N(int64(limit))) }

// near is a time on either side of t, from within a bit of it to some hops away.
func (r random) near(t spw.Time) spw.Time {
	offset := r.span(4*spw.Nanosecond, 4*spw.Microsecond)
	if r.oneIn(2) {
		return t - offset
	}
	return t.Plus(offset)
}
