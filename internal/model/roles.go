package model

import (
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

// Roles is the identifiers that a node is a source of, and those that it handles.
func (sc *Scenario) Roles(node spw.DeviceID) (raises, handles spw.IDSet) {
	for i := range sc.Interrupts {
		use := &sc.Interrupts[i]
		if slices.ContainsFunc(use.Sources, func(s Source) bool { return s.Node == node }) {
			raises = raises.With(use.ID)
		}
		if slices.Contains(use.Handlers, node) {
			handles = handles.With(use.ID)
		}
	}
	return raises, handles
}
