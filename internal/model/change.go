package model

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// Change reconfigures a running device, at a time or as a reaction.
type Change struct {
	At     spw.Time // Never for a reaction
	Device spw.DeviceID
	// Options is all of them, as they are from then on if the device's changes
	// come in the order of the list. Plans may go by it; a run calls Onto.
	Options config.Options

	// A reaction is made once, After its condition first holds.
	When  *Condition
	After spw.Time
	// Edit is set for each change of a device that has a reaction.
	Edit Edit
}

// Edit lays what a change sets over any options of its device.
type Edit interface {
	Onto(before *config.Options) *config.Options
}

// Onto is the device's options once the change is made.
func (c *Change) Onto(before *config.Options) *config.Options {
	if c.Edit == nil {
		return &c.Options
	}
	return c.Edit.Onto(before)
}
