package interrupt

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// delivered holds what reaches a handler's host to false_interrupt and
// duplicate_delivery.
func (c *Checker) delivered(w *identifier, e *spw.Event) {
	w.Delivered++
	if e.Origin.Cause() != spw.Genuine {
		c.deliveredFalse(w, e)
		return
	}
	r := w.find(e.Origin)
	if r == nil {
		c.arrived(w, e)
		return
	}
	f := &r.fates[w.handlers[e.Device]]
	switch {
	case f.ports == 0:
		r.pending--
		w.count(f.missed, -1) // it was only late
		f.missed = notMissed
		c.arrived(w, e)
	case (c.net.Options[e.Device].PerLinkISR || w.hearsAll(e.Device)) && !f.ports.Has(e.Port):
		w.Redundant++ // no ISR could have stopped it (Spec 2.2s, Rev.1 5.6.5.4e)
	default:
		c.found.Add(violation.OfCode(model.DuplicateDelivery, e), func(v *violation.Violation) {
			v.Headline = fmt.Sprintf("interrupt %d reached handler %s twice", w.ID, c.net.Name(e.Device))
			v.Story, v.Hints = w.storyAt(w.firstToRepeat(), e.Origin.At, e.At), c.hints()
		})
	}
	f.ports = f.ports.With(e.Port)
}
