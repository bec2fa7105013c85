package config

import (
	"cmp"
	"math/rand/v2"

	"github.com/spwemu/spwemu/internal/spw"
)

// Schedule says when something happens. At most one of At, Every, ASAP and
// MeanGap is set; with none, it never happens by itself.
type Schedule struct {
	At      []spw.Time // ascending
	Every   spw.Time
	ASAP    bool
	MeanGap spw.Time
	Start   spw.Time
	Count   int64    // 0 is no limit
	Until   spw.Time // nothing is due from then on; 0 is no limit
}

// End is when nothing more is due, in a run of this duration.
func (s *Schedule) End(duration spw.Time) spw.Time { return min(duration, cmp.Or(s.Until, spw.Never)) }

// Cursor walks a schedule up to the end of a run.
type Cursor struct {
	schedule Schedule
	end      spw.Time
	random   *rand.Rand
	taken    int64
	due      spw.Time
}

// Walk starts on the schedule. Nothing is due at or after end. Only a Poisson
// schedule draws, from the stream of this name.
func (s Schedule) Walk(end spw.Time, seed spw.Seed, name string) Cursor {
	c := Cursor{schedule: s, end: s.End(end), due: spw.Never}
	switch {
	case len(s.At) > 0:
		c.due = s.At[0]
	case s.MeanGap > 0:
		c.random = seed.Stream(name)
		c.due = s.Start.Plus(c.gap())
	case s.Every > 0 || s.ASAP:
		c.due = s.Start
	}
	return c
}

// ASAP reports whether the owner decides when the next turn is possible.
func (c *Cursor) ASAP() bool { return c.schedule.ASAP }

// Due is the time of the next turn, or Never. For an ASAP schedule it is the
// earliest that one may be.
func (c *Cursor) Due() spw.Time { return c.DueFrom(0) }

// DueFrom is Due for an owner that cannot take a turn before t.
func (c *Cursor) DueFrom(t spw.Time) spw.Time {
	due := max(c.due, t)
	if due >= c.end || c.schedule.Count > 0 && c.taken >= c.schedule.Count {
		return spw.Never
	}
	return due
}

// Take uses up the turn that is due.
func (c *Cursor) Take() {
	c.taken++
	switch s := &c.schedule; {
	case c.taken < int64(len(s.At)):
		c.due = s.At[c.taken]
	case len(s.At) > 0:
		c.due = spw.Never
	case s.MeanGap > 0:
		c.due = c.due.Plus(c.gap())
	default:
		c.due = c.due.Plus(s.Every)
	}
}

func (c *Cursor) gap() spw.Time {
	gap := c.random.ExpFloat64() * float64(c.schedule.MeanGap)
	return max(1, spw.Time(min(gap, float64(c.end))))
}
