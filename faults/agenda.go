package faults

import (
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

// agenda is the things that faults have yet to do, the soonest last.
type agenda []appointment

type appointment struct {
	at spw.Time
	do func(now spw.Time)
}

// add keeps things of one time in the order added.
func (a *agenda) add(at spw.Time, do func(now spw.Time)) {
	if at == spw.Never {
		return
	}
	i := len(*a)
	for i > 0 && (*a)[i-1].at <= at {
		i--
	}
	*a = slices.Insert(*a, i, appointment{at, do})
}

// keep does what is due, and returns the time of the next thing.
func (a *agenda) keep(now spw.Time) spw.Time {
	for len(*a) > 0 {
		next := (*a)[len(*a)-1]
		if next.at > now {
			return next.at
		}
		*a = (*a)[:len(*a)-1]
		next.do(now)
	}
	return spw.Never
}
