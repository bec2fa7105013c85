// Package soak runs a scenario under many drawn fault plans, and sums up what
// held and what broke. A run is a pure function of the campaign and its seed, so
// nothing in a summary but the wall time depends on who made which run, or when.
// It imports campaign, shrink, its own draw and tally, run, scenarios and outputs.
//
// It is the emulator's inside and not for import.
package soak

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/campaign/soak/draw"
	"github.com/spwemu/spwemu/internal/campaign/soak/tally"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/pins/device"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/scenarios"
)

// Kind is soak, for the runner. The scenario of its Spec holds the kinds of fault
// to draw and the first seed, and case N is the run of the Nth seed after that.
var Kind = campaign.Kind{
	Name:    "soak",
	Open:    func(spec campaign.Spec) (campaign.Campaign, error) { return parse(spec) },
	NewPart: func() campaign.Part { return tally.New() },
}

// Campaign is a soak. Once prepared, it is safe for concurrent use.
type Campaign struct {
	Spec campaign.Spec
	// Scenario is what the drawn faults are added to.
	Scenario *model.Scenario

	doc      *scenarios.Document
	setup    *run.Setup
	drawer   *draw.Drawer // nil until it is prepared
	warnings []string
}

// New is a prepared soak, for a caller that needs no runner.
func New(ctx context.Context, spec campaign.Spec, watch func(share float64)) (*Campaign, error) {
	c, err := parse(spec)
	if err == nil {
		_, err = c.Prepare(ctx, watch)
	}
	return c, err
}

func parse(spec campaign.Spec) (*Campaign, error) {
	doc, err := scenarios.Parse("the campaign's scenario", []byte(spec.Scenario))
	if err != nil {
		return nil, err
	}
	c := &Campaign{Spec: spec, doc: doc}
	c.setAsideExpectations()
	if c.Scenario, err = doc.Resolve(); err != nil {
		return nil, err
	}
	if c.setup, err = run.NewSetup(c.Scenario); err != nil {
		return nil, err
	}
	c.warnings = slices.Concat(c.Scenario.Warnings, c.setup.Plan.Warnings(), c.warnings)
	return c, nil
}

func (c *Campaign) identity() string {
	doc := c.doc.Clone()
	doc.Name, doc.Description, doc.Seed = "-", "", &c.Scenario.Seed
	soak := cmp.Or(doc.Soak, &scenarios.Soak{})
	if doc.Soak, soak.Faults = soak, c.Scenario.Soak.Kinds; soak.Faults == nil {
		soak.Faults = draw.DefaultKinds()
	}
	return hash(doc.Marshal(), c.Spec.Engine == actors.Free)
}

// Prepare finds the moments to aim at, with one run. Its seed is fixed, so that a
// seed has one plan whichever seed the campaign began with.
func (c *Campaign) Prepare(ctx context.Context, watch func(share float64)) (campaign.Outline, error) {
	sc := c.with(1, nil)
	survey := draw.NewSurvey(sc, c.setup.Plan)
	survey.Spared = device.SimsOf(ctx).Played(&sc.Network)
	options := run.Options{Setup: c.setup, Trace: true, Observers: []spw.Observer{survey}}
	if watch != nil {
		options.Progress = func(now spw.Time) { watch(float64(now) / float64(sc.Duration)) }
	}
	r, err := run.Run(ctx, sc, options)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return campaign.Outline{}, err
	}
	if c.drawer = survey.Drawer(); len(c.drawer.Kinds) == 0 {
		return campaign.Outline{}, fmt.Errorf("%s has nothing that %s can strike: give it links, or choose other kinds of fault", sc.Name, c.drawer.Idle[0])
	}
	for _, kind := range c.drawer.Idle {
		c.warnings = append(c.warnings, fmt.Sprintf("%s is not drawn, as it has nothing to strike", kind))
	}
	const probes = 64
	sample := c.doc.Clone()
	sample.Name, sample.Description, sample.Seed, sample.Soak = "-", "", nil, nil
	for seed := range spw.Seed(probes) {
		sample.Faults = append(sample.Faults, c.entries(c.drawer.Plan(seed, 0))...)
	}
	return campaign.Outline{Name: c.Scenario.Name, Identity: c.identity(), Behaviour: hash(sample.Marshal(), r.Digest), Cases: campaign.Endless}, nil
}

func hash[T any](text []byte, more T) string {
	sum := sha256.Sum256(fmt.Append(text, more))
	return fmt.Sprintf("%x", sum[:8])
}
