package config

import "github.com/spwemu/spwemu/internal/spw"

// mostDraws is how many turns of a Poisson schedule Skip draws. It takes any
// more to come at their mean gap.
const mostDraws = 10_000

// Skip uses up the turns that are due before a time, and counts them. An ASAP
// schedule has none.
func (c *Cursor) Skip(before spw.Time) int64 {
	s, first := &c.schedule, c.taken
	before = min(before, c.end)
	for !s.ASAP && s.Every == 0 && c.Due() < before && (s.MeanGap == 0 || c.taken-first < mostDraws) {
		c.Take()
	}
	if gap := max(s.Every, s.MeanGap); gap > 0 && c.Due() < before {
		turns := int64((before-1-c.due)/gap) + 1
		if s.Count > 0 {
			turns = min(turns, s.Count-c.taken)
		}
		c.taken, c.due = c.taken+turns, c.due+spw.Time(turns)*gap
	}
	return c.taken - first
}

// Overdue is what Skip would count, but uses up no turn. Since it may not draw,
// it takes a Poisson schedule's turns after the first to come at their mean gap.
func (c *Cursor) Overdue(before spw.Time) int64 {
	trial := *c
	trial.schedule.Every, trial.schedule.MeanGap = max(c.schedule.Every, c.schedule.MeanGap), 0
	return trial.Skip(before)
}
