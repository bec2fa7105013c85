package timing

import (
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// TickJourney bounds the time from a tick until its last copy has arrived anywhere.
func TickJourney(s *model.Scenario) spw.Time {
	return newOutputs(s, newBlockTree(&s.Network)).ticks.jitter
}
