package faults

import (
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// countsData reports whether a trigger among the faults still waits for data.
func countsData(triggered []*Planted) bool {
	return slices.ContainsFunc(triggered, func(p *Planted) bool { return p.When.Code == model.DataClass && !p.struck })
}

// QuietUntil is the time before which the wire does nothing, and counts no data.
func (w *Wire) QuietUntil() spw.Time {
	switch n := len(w.agenda); {
	case w.announced.Len() > 0 || countsData(w.triggered):
		return 0
	case n > 0:
		return min(w.from, w.agenda[n-1].at)
	default:
		return w.from
	}
}

// CountsData reports whether the faults must hear each data character.
func (d *Device) CountsData() bool { return countsData(d.triggered) }
