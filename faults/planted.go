package faults

import (
	"math/rand/v2"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// Planted is a fault in its place on one wire or device.
type Planted struct {
	model.Fault
	Index int // in the scenario's list, for events
	// End is when the run stops starting things. A fault that has not struck by
	// then never does, and noise and babble stop.
	End    spw.Time
	Random *rand.Rand // of model.Noise and model.Babble

	struck bool
}

// startsAt is when a fault without a trigger strikes, or Never.
func (p *Planted) startsAt() spw.Time {
	if p.When != nil || p.struck || p.At >= p.End {
		return spw.Never
	}
	return p.At
}

// endsAt is when a fault that struck at t is over, or Never.
func (p *Planted) endsAt(t spw.Time) spw.Time {
	if p.For == 0 {
		return spw.Never
	}
	return t.Plus(p.For)
}
