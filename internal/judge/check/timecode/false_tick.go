// Package timecode holds the rule of time-codes. It imports interrupt, network,
// violation, model and the vocabulary.
//
// It is the emulator's inside and not for import.
package timecode

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/judge/check/interrupt"
	"github.com/spwemu/spwemu/internal/judge/check/network"
	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// Checker holds time-codes to their rule.
type Checker struct {
	net        *network.State
	found      *violation.List
	interrupts *interrupt.Checker // for the story of a code that is taken for a time-code
}

// New makes the checker of one run's time-codes.
func New(net *network.State, found *violation.List, interrupts *interrupt.Checker) *Checker {
	return &Checker{net, found, interrupts}
}

// Observe holds a tick to false_tick.
func (c *Checker) Observe(e *spw.Event) {
	if e.Code.Kind() == spw.TimeCode && e.Origin.Cause() == spw.Genuine {
		return
	}
	c.found.Add(violation.Violation{Rule: model.FalseTick, At: e.At, Device: e.Device}, func(v *violation.Violation) {
		v.Headline = fmt.Sprintf("%s ticked for a time-code that the master did not send", c.net.Name(e.Device))
		text := fmt.Sprintf("ticks for %s%s", e.Code, c.net.Provenance(e.Origin))
		if kind := e.Code.Kind(); kind == spw.Interrupt || kind == spw.Ack {
			v.Story = c.interrupts.Story(e.ID(), e.Origin.At, e.At)
		} else {
			v.Story = c.net.Disturbances(e.Origin.At, e.At)
		}
		if e.Code.Kind() != spw.TimeCode {
			text = fmt.Sprintf("takes %s for time-code %d, its counter plus one, and ticks", e.Code, e.Code.TimeValue())
			v.Hints = []string{fmt.Sprintf("%s is a legacy device; send it none, with send_interrupts: false and send_acks: false on the port that faces it", c.net.Name(e.Device))}
		}
		v.Story = append(v.Story, violation.StepOf(e, text))
	})
}
