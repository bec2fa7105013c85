package faults

import "github.com/spwemu/spwemu/internal/spw"

// QuietUntil is the time before which the wire does nothing, and counts no data.
func (w *Wire) QuietUntil() spw.Time {
	if w.announced.Len() > 0 || w.triggers.countsData() {
		return 0
	}
	return min(w.from, w.agenda.firstOr(spw.Never))
}

// CountsData reports whether the faults must hear each N-Char.
func (d *Device) CountsData() bool { return d.triggers.countsData() }
