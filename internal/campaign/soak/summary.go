package soak

import (
	"context"
	"fmt"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/campaign/soak/draw"
	"github.com/spwemu/spwemu/internal/campaign/soak/tally"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// Format is the version of the summary's JSON. Fields may be added within one version.
const Format = 1

// Summary is the outcome of a campaign, or of one shard.
type Summary struct {
	Format   int            `json:"format"`
	Scenario string         `json:"scenario"`
	Seed     spw.Seed       `json:"seed"` // of the campaign's first run
	Engine   string         `json:"engine"`
	Shard    campaign.Shard `json:"shard"`
	Verdict  result.Verdict `json:"verdict"`
	Digest   string         `json:"digest"`
	Warnings []string       `json:"warnings"`

	Runs         int64 `json:"runs"`
	Passed       int64 `json:"passed"`
	Failed       int64 `json:"failed"`
	Inconclusive int64 `json:"inconclusive"`
	Repeated     int64 `json:"repeated"`
	Emulated     int64 `json:"emulated_ns"`
	Wall         int64 `json:"wall_ns"`

	// Kinds is those that were drawn from, in the order to show them.
	Kinds       []string     `json:"-"`
	FaultsDrawn tally.Counts `json:"faults_drawn"`
	FaultsFired tally.Counts `json:"faults_fired"`
	// Links and Devices is all that faults could strike, struck or not.
	Links           []Target    `json:"links"`
	Devices         []Target    `json:"devices"`
	LinkTransitions []Situation `json:"link_transitions"`
	ISRSituations   []Situation `json:"isr_situations"`
	Findings        `json:"findings"`

	scenario *model.Scenario
}

// Target is a link or a device, and how many faults of each kind fired there.
type Target struct {
	Name        string       `json:"name"`
	FaultsFired tally.Counts `json:"faults_fired"`
}

// Situation is something that can happen, and in how many runs it did.
type Situation struct {
	Name string `json:"name"`
	Runs int64  `json:"runs"`
}

// Summarise sums a campaign up, and shrinks an example of each failure.
func (c *Campaign) Summarise(ctx context.Context, p campaign.Progress) (campaign.Summary, error) {
	sum := p.Part.(*tally.Tally)
	s := c.evidence(sum, p)
	var err error
	s.Findings, err = c.Investigate(ctx, p, sum.Failures, func(ctx context.Context, example tally.Example) (Plan, error) {
		t, err := c.try(ctx, example.Seed, actors.Inline)
		return Plan{Seed: t.seed, Faults: t.plan}, err
	})
	if ctx.Err() != nil && len(s.Findings) > 0 {
		s.warn(ShrinkingCutShort)
	}
	return s, err
}

// evidence is a summary but for its findings.
func (c *Campaign) evidence(sum *tally.Tally, p campaign.Progress) *Summary {
	s := &Summary{
		Format: Format, Scenario: c.Scenario.Name, Seed: c.Scenario.Seed, Engine: string(c.Spec.Engine), Shard: c.Spec.Shard,
		Digest: sum.Digest(), Warnings: append([]string{}, c.warnings...),
		Runs: sum.Runs, Passed: sum.Passed, Failed: sum.Failed, Inconclusive: sum.Inconclusive, Repeated: sum.Repeated,
		Emulated: sum.Emulated, Wall: p.Wall.Nanoseconds(), FaultsDrawn: tally.Counts{}, FaultsFired: tally.Counts{},
		LinkTransitions: situations(tally.LinkTransitions(), sum), ISRSituations: situations(tally.ISRSituations(), sum),
		Links: []Target{}, Devices: []Target{}, Findings: Findings{}, scenario: c.Scenario,
	}
	if c.drawer != nil {
		c.AddStrikes(s, c.drawer, sum)
	}
	s.decide(p.CutShort)
	return s
}

// AddStrikes tells a summary which faults there were, and where they could fire and did.
func (c *Campaign) AddStrikes(s *Summary, d *draw.Drawer, sum *tally.Tally) {
	s.FaultsDrawn, s.FaultsFired = tally.Counts{}, tally.Counts{}
	for _, kind := range d.Kinds {
		name := kind.String()
		s.Kinds, s.FaultsDrawn[name], s.FaultsFired[name] = append(s.Kinds, name), sum.Drawn[name], 0
	}
	target := func(name string) Target {
		t := Target{name, tally.Counts{}}
		t.FaultsFired.Add(sum.Fired[name])
		s.FaultsFired.Add(t.FaultsFired)
		return t
	}
	for id, link := range c.Scenario.Links {
		if d.MayStrikeLink(link) {
			s.Links = append(s.Links, target(c.Scenario.LinkName(model.LinkID(id))))
		}
	}
	for id, device := range c.Scenario.Devices {
		if d.MayStrikeDevice(spw.DeviceID(id)) {
			s.Devices = append(s.Devices, target(device.Name))
		}
	}
}

func situations(names []string, sum *tally.Tally) (list []Situation) {
	for _, name := range names {
		list = append(list, Situation{name, sum.Reached[name]})
	}
	return list
}

func (s *Summary) warn(format string, args ...any) {
	s.Warnings = append(s.Warnings, fmt.Sprintf(format, args...))
}

// decide gives the verdict, and warns of whatever stands in the way of one.
func (s *Summary) decide(cutShort bool) {
	if cutShort {
		s.warn("the campaign was stopped after %s, before its end", text.Count(s.Runs, "run"))
	}
	if s.Inconclusive > 0 {
		s.warn("in %s no drawn fault fired: let the scenario last longer, or give the faults links that come up", text.Count(s.Inconclusive, "run"))
	}
	for _, kind := range s.Kinds {
		if s.Runs > 0 && s.FaultsFired[kind] == 0 {
			s.warn("no %s fired, so the campaign shows nothing about that kind", kind)
		}
	}
	switch {
	case s.Failed > 0:
		s.Verdict = result.Fail
	case cutShort || s.Inconclusive > 0:
		s.Verdict = result.Inconclusive
	default:
		s.Verdict = result.Pass
	}
}

// Outcome is the verdict, unless a finding accuses the emulator.
func (s *Summary) Outcome() campaign.Outcome { return s.OutcomeOf(s.Verdict) }
