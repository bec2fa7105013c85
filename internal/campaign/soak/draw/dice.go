package draw

import (
	"math/bits"
	"math/rand/v2"

	"github.com/spwemu/spwemu/internal/spw"
)

// dice draws in whole numbers only, so that every processor draws alike.
type dice struct{ *rand.Rand }

func (d dice) oneIn(n int) bool { return d.IntN(n) == 0 }

func pick[T any](d dice, from []T) T { return from[d.IntN(len(from))] }

// scale is from least to most, with each doubling as likely as the next.
func (d dice) scale(least, most int64) int64 {
	if most <= least {
		return least
	}
	low := least << d.IntN(bits.Len64(uint64(most/least)))
	return low + d.Int64N(min(low, most-low+1))
}

// count is from 1 to most, and more often small.
func (d dice) count(most int) int { return int(d.scale(1, int64(most))) }

// span is a time on that scale, in whole nanoseconds.
func (d dice) span(least, most spw.Time) spw.Time {
	return spw.Time(d.scale(int64(least/spw.Nanosecond), int64(most/spw.Nanosecond))) * spw.Nanosecond
}

// before is any time from 0 up to a limit.
func (d dice) before(limit spw.Time) spw.Time { return spw.Time(d.Int64N(int64(limit))) }

// near is a time on either side of t, from within a bit of it to some hops away.
func (d dice) near(t spw.Time) spw.Time {
	offset := d.span(4*spw.Nanosecond, 4*spw.Microsecond)
	if d.oneIn(2) {
		return t - offset
	}
	return t.Plus(offset)
}
