// Package sweep runs a scenario with every combination of some values, and shows
// how its figures and its verdict move. It imports campaign, run, scenarios and outputs.
//
// It is the emulator's inside and not for import.
package sweep

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/scenarios"
)

// Kind is sweep, for the runner. Case N is combination N/Seeds, with the seed
// that is N%Seeds after its scenario's.
var Kind = campaign.Kind{
	Name: "sweep", Open: open, NewPart: func() campaign.Part { return new(rows) },
	Preparing: "of checking the combinations", Tabular: true,
}

// Options is the Options of a sweep's Spec.
type Options struct {
	Vary   []Axis          `json:"vary"`
	Seeds  int64           `json:"seeds"`
	Origin campaign.Origin `json:"origin"`
}

// mostFigures is the limit on the flows and interrupts of all points together,
// each of which takes about a kilobyte to store and to print.
const mostFigures = 250_000

// Figures is what a point keeps of its run's result.
type Figures struct {
	Seed         spw.Seed             `json:"seed"`
	Traffic      []result.Traffic     `json:"traffic"`
	Interrupts   []result.Interrupt   `json:"interrupts"`
	Requirements []result.Requirement `json:"requirements"`
}

type rows = campaign.Rows[Figures]

type sweep struct {
	Options
	spec campaign.Spec
	doc  *scenarios.Document
}

func open(spec campaign.Spec) (_ campaign.Campaign, err error) {
	s := &sweep{spec: spec}
	if err := json.Unmarshal(spec.Options, &s.Options); err != nil {
		return nil, err
	}
	if s.doc, err = spec.Document(); err != nil {
		return nil, err
	}
	for i, a := range s.Vary {
		if slices.ContainsFunc(s.Vary[:i], func(other Axis) bool { return strings.EqualFold(other.Path, a.Path) }) {
			return nil, fmt.Errorf("--vary %s is given twice: list all its values in one", a.Path)
		}
	}
	if points := combinations(s.Vary) * float64(s.Seeds); points > campaign.MostRows {
		return nil, fmt.Errorf("the sweep has %.0f points, past the limit of %d: give fewer values or seeds", points, campaign.MostRows)
	}
	return s, nil
}

func (s *sweep) points() int64 { return int64(combinations(s.Vary)) * s.Seeds }

// Prepare resolves every combination, so that none is found wrong after hours of runs.
func (s *sweep) Prepare(ctx context.Context, watch func(share float64)) (campaign.Outline, error) {
	all, widest := int64(combinations(s.Vary)), 0
	for n := range all {
		sc, err := s.check(n)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return campaign.Outline{}, err
		}
		if widest = max(widest, len(sc.Traffic)+len(sc.Interrupts)); int64(widest)*s.points() > mostFigures {
			return campaign.Outline{}, fmt.Errorf("the sweep has %d points of %d flows and interrupts, past the limit of %d in all: give fewer values or seeds",
				s.points(), widest, mostFigures)
		}
		if watch != nil {
			watch(float64(n) / float64(all))
		}
	}
	// The start of the first point shows how this release runs the scenario.
	probe, _ := s.check(0)
	probe.Duration = min(probe.Duration, spw.Millisecond)
	r, err := campaign.RunCase(ctx, probe, run.Options{})
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return campaign.Outline{}, err
	}
	const figureBytes = 2000 // of a flow with every bound
	return campaign.Outline{
		Name: s.doc.Name, Identity: campaign.Identify(s.doc, fmt.Sprintf("%q %d", s.Vary, s.Seeds)), Behaviour: r.Digest,
		Cases: s.points(), MostInBatch: campaign.RowsInBatch((1 + widest) * figureBytes),
	}, nil
}

func (s *sweep) check(combination int64) (*model.Scenario, error) {
	set := overrides(s.Vary, combination)
	_, sc, err := s.doc.With(set...)
	if err != nil {
		return nil, err
	}
	if _, err := fabric.NewRoutes(sc); err != nil {
		return nil, errors.New(strings.TrimPrefix(describe(set)+": ", ": ") + err.Error())
	}
	return sc, nil
}

// describe is "path=value, path=value".
func describe(set []scenarios.Override) string {
	var words []string
	for _, o := range set {
		words = append(words, o.Path+"="+o.Value)
	}
	return strings.Join(words, ", ")
}

func (s *sweep) Run(ctx context.Context, cases iter.Seq[int64]) (campaign.Part, error) {
	return campaign.RunRows(ctx, cases, s.runPoint)
}

func (s *sweep) runPoint(ctx context.Context, n int64) (row campaign.Row[Figures], err error) {
	_, sc, err := s.doc.With(overrides(s.Vary, n/s.Seeds)...)
	if err != nil {
		return row, err
	}
	sc.Seed += spw.Seed(n % s.Seeds)
	r, err := campaign.RunCase(ctx, sc, run.Options{})
	if err != nil {
		return row, err
	}
	// A tally would keep the run's whole checker in memory.
	for i := range r.Traffic {
		r.Traffic[i].Tally = nil
	}
	for i := range r.Interrupts {
		r.Interrupts[i].Tally = nil
	}
	return campaign.NewRow(r, Figures{sc.Seed, r.Traffic, r.Interrupts, r.Requirements}), nil
}
