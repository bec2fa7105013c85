package interrupt

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// acknowledged holds what reaches a source's host to false_ack.
func (c *Checker) acknowledged(w *identifier, e *spw.Event) {
	r, since := w.awaited(e.Device), e.Origin.At
	if w.hearsAll(e.Device) && c.spareAck(w, e, r != nil) {
		return
	}
	w.Acknowledged++
	if r != nil {
		r.ended, since = true, min(since, r.origin.At)
		if e.Origin.Cause() == spw.Genuine && e.Origin.At == r.origin.At && e.Origin.Source() == r.origin.Source() {
			return
		}
	}
	c.found.Add(violation.OfCode(model.FalseAck, e), func(v *violation.Violation) {
		v.Headline = fmt.Sprintf("source %s got an acknowledge of %d that no handler sent for that raise", c.net.Name(e.Device), w.ID)
		v.Story, v.Hints = w.story(since, e.At), c.hintsOnFalseCode(w, e)
		if e.Origin.Cause() == spw.Genuine {
			v.Hints = append(v.Hints, "an acknowledge holds only its identifier, so a source cannot tell which raise it answers")
		}
	})
}

// hearsAll reports whether a node has no ISR, and tells its host of every code.
func (w *identifier) hearsAll(node spw.DeviceID) bool {
	return w.net.Options[node].Standard == config.Rev1 && !w.net.Devices[node].Router
}

// spareAck judges a true acknowledge that such a host is not waiting for, and
// reports whether it was one. Each link may bring each handler's once (Rev.1 5.6.5.6g).
func (c *Checker) spareAck(w *identifier, e *spw.Event, awaited bool) bool {
	if cause := e.Origin.Cause(); cause != spw.Genuine {
		return cause == spw.Expired && !awaited
	}
	r, handler := w.find(e.Origin), e.Origin.By()
	if r == nil || r.origin.Source() != e.Device || w.net.Options[handler].PerLinkISR && !w.hearsAll(handler) {
		return !awaited // too old to tell, another source's, or one for each of the handler's ISRs
	}
	f := &r.fates[w.handlers[handler]]
	if !awaited && f.answers.Has(e.Port) {
		c.found.Add(violation.OfCode(model.FalseAck, e), func(v *violation.Violation) {
			v.Headline = fmt.Sprintf("source %s got the acknowledge of one raise of %d twice by one link", c.net.Name(e.Device), w.ID)
			v.Story, v.Hints = w.story(e.Origin.At, e.At), c.hints()
		})
	}
	f.answers = f.answers.With(e.Port)
	return !awaited
}
