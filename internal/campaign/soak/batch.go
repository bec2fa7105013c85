package soak

import (
	"context"
	"iter"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/campaign/soak/tally"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

// repeatEvery is how rarely a run is made twice, to check its digest.
const repeatEvery = 20

// Run is Tally, for the runner.
func (c *Campaign) Run(ctx context.Context, cases iter.Seq[int64]) (campaign.Part, error) {
	return c.Tally(ctx, cases)
}

// Tally makes these runs, one after another.
func (c *Campaign) Tally(ctx context.Context, cases iter.Seq[int64]) (*tally.Tally, error) {
	sum := tally.New()
	for place := range cases {
		t, err := c.try(ctx, c.Scenario.Seed+spw.Seed(place), c.Spec.Engine)
		if err == nil && place%repeatEvery == 0 && c.Spec.Engine != actors.Free {
			sum.Repeated++
			err = c.repeat(ctx, &t)
		}
		if err == nil {
			err = c.Blame(ctx, Plan{Seed: t.seed, Faults: t.plan}, t.result, nil, sum.AddFailure)
		}
		if err != nil {
			return nil, err
		}
		c.count(&t, sum)
	}
	return sum, nil
}

// repeat shares nothing with the first run, and is inline whatever that was.
func (c *Campaign) repeat(ctx context.Context, t *trial) error {
	again, err := runBriefly(ctx, c.with(t.seed, t.plan), run.Options{})
	if err == nil && again.Digest != t.result.Digest {
		t.result.Violations = append(t.result.Violations, result.Violation{Rule: NotRepeatable})
	}
	return err
}

func (c *Campaign) count(t *trial, sum *tally.Tally) {
	sum.Count(t.seed, t.result.Digest, t.result.Emulated)
	t.coverage.AddTo(sum.Reached)
	c.CountFaults(Plan{Faults: t.plan}, t.result, sum)
	switch {
	case len(t.result.Violations) > 0:
		sum.Failed++
	case t.struck():
		sum.Passed++
	default:
		sum.Inconclusive++
	}
}

// CountFaults adds the faults of a plan, and those that fired in its run.
func (c *Campaign) CountFaults(p Plan, r *result.Result, sum *tally.Tally) {
	t := trial{plan: p.Faults, result: r}
	for i := range t.plan {
		f := &t.plan[i]
		if sum.Drawn[f.Kind.String()]++; t.fired(i) {
			sum.FiredAt(c.place(f))[f.Kind.String()]++
		}
	}
}

// place names the link, whichever its direction, or the device.
func (c *Campaign) place(f *model.Fault) string {
	if !f.Kind.OnWire() {
		return c.Scenario.Network.Name(f.Device)
	}
	a, _ := c.Scenario.Attachment(f.Wires[0])
	return c.Scenario.LinkName(a.Link)
}
