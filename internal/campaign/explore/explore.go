// Package explore runs every case of a small network: each placing of some
// faults, and each order of the codes that race. The cases form a tree. A run's
// children each add one choice, a fault or an order, at a later time than its
// last, and their places come from watching that run. It imports campaign, run,
// the outputs, and soak, whose findings it shares.
//
// It is the emulator's inside and not for import.
package explore

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/campaign/soak"
	"github.com/spwemu/spwemu/internal/campaign/soak/draw"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/scenarios"
)

// Kind is explore, for the runner. A case is a child of the scenario as it is
// written, with all that descend from it. Case 0 has that first run too.
var Kind = campaign.Kind{
	Name:    "explore",
	Open:    func(spec campaign.Spec) (campaign.Campaign, error) { return open(spec) },
	NewPart: func() campaign.Part { return newPart() },
}

// MaxDepth is the most faults that a run may be given.
const MaxDepth = 8

// Options is those of the Spec. Its scenario's soak key holds the kinds and the targets.
type Options struct {
	Depth int `json:"depth"`
	// Unpruned runs even the cases that provably act alike. It is pruning's slow twin.
	Unpruned bool `json:"unpruned,omitempty"`
}

// search is an exploration. Once prepared, it is safe for concurrent use.
type search struct {
	Options
	subject  *soak.Campaign
	sc       *model.Scenario
	warnings []string

	targets   *draw.Drawer
	strengths strengths
	root      *node // nil until it is prepared
	estimate  float64
}

func open(spec campaign.Spec) (*search, error) {
	s := &search{}
	if err := json.Unmarshal(spec.Options, &s.Options); err != nil {
		return nil, fmt.Errorf("the options of explore: %w", err)
	}
	if s.Depth < 0 || s.Depth > MaxDepth {
		return nil, fmt.Errorf("--depth: %d is out of range: give a number from 0 to %d", s.Depth, MaxDepth)
	}
	doc, err := scenarios.Parse("the campaign's scenario", []byte(spec.Scenario))
	if err != nil {
		return nil, err
	}
	if s.Depth == 0 { // no placed fault can excuse a loss
		doc.Soak = &scenarios.Soak{HoldMaxLost: true}
		spec.Scenario = string(doc.Marshal())
	}
	if s.subject, err = soak.Subject(spec); err != nil {
		return nil, err
	}
	s.sc, s.warnings = s.subject.Scenario, slices.Clone(s.subject.Warnings())
	return s, nil
}

// Prepare watches the scenario as it is written, and estimates the size of its tree.
func (s *search) Prepare(ctx context.Context, watch func(share float64)) (campaign.Outline, error) {
	root := &node{plan: soak.Plan{Seed: s.sc.Seed}, last: choice{at: -1}}
	targets := draw.NewSurvey(s.sc, s.subject.Times())
	options := run.Options{Observers: []spw.Observer{targets}}
	if watch != nil {
		options.Progress = func(now spw.Time) { watch(float64(now) / float64(s.sc.Duration)) }
	}
	seen, err := s.watch(ctx, root, options)
	if err != nil {
		return campaign.Outline{}, err
	}
	s.targets = targets.Drawer()
	if err := s.chooseKinds(); err != nil {
		return campaign.Outline{}, err
	}
	if err := s.branch(root, seen); err != nil {
		return campaign.Outline{}, err
	}
	if err := s.estimateSize(ctx, root, root.result.Events+int64(len(seen.moments))); err != nil {
		return campaign.Outline{}, err
	}
	s.root = root
	encoded, err := json.Marshal(s.Options)
	return campaign.Outline{
		Name: s.sc.Name, Identity: s.subject.IdentityWith(encoded), Behaviour: s.behaviour(), Cases: s.cases(),
		Notice: s.notice(),
	}, err
}

func (s *search) cases() int64 { return int64(max(1, len(s.root.children))) }

// behaviour covers the first run and what is made of it.
func (s *search) behaviour() string {
	sum := s.sc.Seed.Stream(s.root.result.Digest).Uint64()
	for _, c := range s.root.children {
		sum = spw.Mix(sum ^ uint64(c.at) ^ uint64(c.end.Device)<<48 ^ uint64(c.rank)<<24)
	}
	return fmt.Sprintf("%016x", sum^s.sc.Seed.Stream(fmt.Sprint(s.strengths.words)).Uint64())
}

// chooseKinds keeps the kinds asked for that can be placed.
func (s *search) chooseKinds() error {
	if s.Depth == 0 {
		return nil
	}
	var kinds []model.FaultKind
	var left []string
	for _, kind := range s.targets.Kinds {
		if slices.Contains(kind.Traits().Needs, "ber") {
			left = append(left, fmt.Sprintf("%s is not placed, as it is random: bit_flip and parity_error stand for it", kind))
		} else {
			kinds = append(kinds, kind)
		}
	}
	for _, kind := range s.targets.Idle {
		left = append(left, fmt.Sprintf("%s is not placed, as it has nothing to strike", kind))
	}
	if len(kinds) == 0 {
		return fmt.Errorf("%s; choose other kinds of fault, or --depth 0", left[0])
	}
	s.warnings, s.strengths = append(s.warnings, left...), newStrengths(s.sc, s.subject.Times(), kinds)
	return nil
}
