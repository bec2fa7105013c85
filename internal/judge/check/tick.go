package check

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// ticked holds a tick to false_tick.
func (c *Checker) ticked(e *spw.Event) {
	if e.Code.Kind() == spw.TimeCode && e.Origin.Cause() == spw.Genuine {
		return
	}
	c.violate(Violation{Rule: model.FalseTick, At: e.At, Device: e.Device}, func(v *Violation) {
		v.Headline = fmt.Sprintf("%s ticked for a time-code that the master did not send", c.name(e.Device))
		text := fmt.Sprintf("ticks for %s%s", e.Code, c.provenance(e.Origin))
		if kind := e.Code.Kind(); kind == spw.Interrupt || kind == spw.Ack {
			v.Story = c.story(c.identifier(e.Code.ID()), e.Origin.At, e.At)
		} else {
			v.Story = c.disturbances(e.Origin.At, e.At)
		}
		if e.Code.Kind() != spw.TimeCode {
			text = fmt.Sprintf("takes %s for time-code %d, its counter plus one, and ticks", e.Code, e.Code.TimeValue())
			v.Hints = []string{fmt.Sprintf("%s is a legacy device; send it none, with send_interrupts: false and send_acks: false on the port that faces it", c.name(e.Device))}
		}
		v.Story = append(v.Story, Step{e.At, e.Device, text})
	})
}
