package soak

import (
	"context"
	"slices"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/campaign/soak/tally"
)

// Spec is the runner's.
type Spec = campaign.Spec

// Whole is the runner's.
var Whole = campaign.Whole

// Batch is one run.
type Batch struct{ First, Runs int64 }

// Play is Tally of one run.
func (c *Campaign) Play(ctx context.Context, b Batch) (*tally.Tally, error) {
	return c.Tally(ctx, slices.Values([]int64{b.First}))
}
