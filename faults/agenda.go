package faults

import (
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

// agenda is the things that faults have yet to do.
type agenda struct {
	queue[spw.Time, func(now spw.Time)]
}

// add keeps things of one time in the order added.
func (a *agenda) add(at spw.Time, do func(now spw.Time)) {
	if at != spw.Never {
		a.push(at, do)
	}
}

// run does what is due, and returns the time of the next thing.
func (a *agenda) run(now spw.Time) spw.Time {
	for a.reached(now) {
		a.pop()(now)
	}
	return a.firstOr(spw.Never)
}

func (a *agenda) booked(t spw.Time) bool {
	return slices.ContainsFunc(a.entries, func(e entry[spw.Time, func(spw.Time)]) bool { return e.key == t })
}
