package check

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// delivered holds what reaches a handler's host to false_interrupt and
// duplicate_delivery.
func (c *Checker) delivered(w *identifier, e *spw.Event) {
	w.Delivered++
	if e.Origin.Cause() != spw.Genuine {
		c.violate(at(model.FalseInterrupt, e), func(v *Violation) {
			v.Headline = fmt.Sprintf("handler %s got interrupt %d, which no source raised", c.name(e.Device), w.ID)
			v.Story = c.story(w, e.Origin.At, e.At)
			v.Hints = c.hintsOnFalseCode(e.Origin)
		})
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
	case c.options[e.Device].PerLinkISR && !f.ports.Has(e.Port):
		w.Redundant++ // no ISR could have stopped it (Spec 2.2s)
	default:
		c.violate(at(model.DuplicateDelivery, e), func(v *Violation) {
			v.Headline = fmt.Sprintf("interrupt %d reached handler %s twice", w.ID, c.name(e.Device))
			v.Story, v.Hints = c.storyAt(w, c.firstToRepeat(w), e.Origin.At, e.At), c.hints()
		})
	}
	f.ports = f.ports.With(e.Port)
}
