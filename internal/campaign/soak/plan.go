package soak

import (
	"context"
	"slices"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/scenarios"
)

// Plan is what one run adds to a campaign's scenario.
type Plan struct {
	Seed   spw.Seed
	Faults []model.Fault
	Orders []model.Order
}

func (p Plan) size() int { return len(p.Faults) + len(p.Orders) }

// Subject is a campaign that draws nothing, for a kind that makes its own plans
// and has them run, blamed and investigated as a soak's are.
func Subject(spec campaign.Spec) (*Campaign, error) { return parse(spec) }

// Times is those of the scenario.
func (c *Campaign) Times() *timing.Plan { return c.setup.Plan }

// Warnings is the doubts about the scenario.
func (c *Campaign) Warnings() []string { return c.warnings }

// IdentityWith covers the scenario, but for its name, and a kind's options.
func (c *Campaign) IdentityWith(options []byte) string { return hash(options, c.identity()) }

// RunPlan makes one run. It ends early once a code circles, and a crash is a violation.
func (c *Campaign) RunPlan(ctx context.Context, p Plan, o run.Options) (*result.Result, error) {
	sc := c.with(p.Seed, p.Faults)
	sc.Orders, o.Setup = slices.Concat(sc.Orders, p.Orders), c.setup
	return runBriefly(ctx, sc, o)
}

// document is the scenario whose run is that of a plan.
func (c *Campaign) document(p Plan) *scenarios.Document {
	doc := c.doc.Clone()
	doc.Description, doc.Soak, doc.Seed = "", nil, &p.Seed
	doc.Faults = append(doc.Faults, c.entries(p.Faults)...)
	for _, o := range p.Orders {
		doc.Orders = append(doc.Orders, scenarios.Order{Device: c.Scenario.Network.Name(o.Device), At: o.At, Ports: o.Ports})
	}
	return doc
}
