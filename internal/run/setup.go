package run

import (
	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
)

// Setup is what is worked out before a run. Runs that differ only in seed and
// faults may share one, even at the same time.
type Setup struct {
	Plan   *timing.Plan
	Routes *fabric.Routes
}

// NewSetup fails if some traffic has no way to go.
func NewSetup(sc *model.Scenario) (*Setup, error) {
	routes, err := fabric.NewRoutes(sc)
	if err != nil {
		return nil, err
	}
	return &Setup{Plan: timing.NewPlan(sc), Routes: routes}, nil
}
