package faults

import "github.com/spwemu/spwemu/internal/spw"

// CutUntil is the time before which the wire loses every bit, and does nothing else.
func (w *Wire) CutUntil() spw.Time {
	if w.announced.Len() > 0 {
		return 0
	}
	return min(w.cutUntil, w.agenda.firstOr(spw.Never))
}
