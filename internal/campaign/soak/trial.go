package soak

import (
	"context"
	"slices"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/campaign/soak/tally"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/scenarios"
)

// The findings that accuse the emulator, not the network.
const (
	Crashed                  = campaign.Crashed
	NotRepeatable model.Rule = "not_repeatable"
)

// attempts is how many plans a seed may try before one of their faults fires.
const attempts = 16

// trial is the run of one seed.
type trial struct {
	seed     spw.Seed
	plan     []model.Fault
	result   *result.Result
	coverage *tally.Coverage
}

// try runs a seed's plan. One that strikes nothing shows nothing, and is drawn again.
func (c *Campaign) try(ctx context.Context, seed spw.Seed, engine actors.Kind) (t trial, err error) {
	for attempt := range attempts {
		t = trial{seed: seed, plan: c.drawer.Plan(seed, attempt), coverage: tally.NewCoverage(&c.Scenario.Network)}
		t.result, err = runBriefly(ctx, c.with(seed, t.plan), run.Options{Engine: engine, Setup: c.setup, Observers: []spw.Observer{t.coverage}})
		if err != nil || len(t.result.Violations) > 0 || t.struck() {
			break
		}
	}
	return t, err
}

// fired reports whether the ith drawn fault did. They follow the scenario's own.
func (t *trial) fired(i int) bool {
	at := len(t.result.Faults) - len(t.plan) + i
	return at >= 0 && at < len(t.result.Faults) && t.result.Faults[at].Fired > 0
}

func (t *trial) struck() bool {
	for i := range t.plan {
		if t.fired(i) {
			return true
		}
	}
	return false
}

// with is the scenario under a seed, with more faults.
func (c *Campaign) with(seed spw.Seed, plan []model.Fault) *model.Scenario {
	sc := *c.Scenario
	sc.Seed, sc.Faults = seed, slices.Concat(sc.Faults, plan)
	return &sc
}

func (c *Campaign) entries(plan []model.Fault) (entries []scenarios.Fault) {
	for _, f := range plan {
		entries = append(entries, scenarios.FaultEntry(&c.Scenario.Network, f))
	}
	return entries
}
