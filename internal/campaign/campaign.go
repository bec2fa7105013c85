// Package campaign runs a numbered list of cases. Case N is a pure function of a
// Spec and N, so nothing in a summary but the wall time depends on who ran which
// case, or when. This package divides the cases among shards, batches and jobs;
// folder stores the progress, and temporal sends batches to other machines. None
// of the three knows a kind of campaign: each kind, such as soak, imports this
// package and fills in a Kind.
//
// It is the emulator's inside and not for import.
package campaign

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"iter"
	"math"

	"github.com/spwemu/spwemu/actors"
)

// Spec is all that defines a campaign. It is stored, and sent to workers.
type Spec struct {
	// Kind is empty for soak.
	Kind string `json:"kind,omitempty"`
	// Scenario is the text of one, with the flags laid over it.
	Scenario string      `json:"scenario"`
	Engine   actors.Kind `json:"engine"`
	Shard    Shard       `json:"shard"`
	// Options is the kind's own, for what a scenario cannot say.
	Options json.RawMessage `json:"options,omitempty"`
}

// KindName is the name of the Kind, which is that of its command.
func (s Spec) KindName() string { return cmp.Or(s.Kind, "soak") }

// Kind is one way to list cases and sum them up.
type Kind struct {
	Name string
	// Open checks a Spec, and makes no run.
	Open func(Spec) (Campaign, error)
	// NewPart is the outcome of no cases.
	NewPart func() Part
	// Preparing follows a share in a line of progress, while it is prepared.
	Preparing string
	// Tabular says that its Summary is a Table.
	Tabular bool
}

// Kinds is those that a program knows.
type Kinds []Kind

// Of finds the kind of a Spec that was stored or sent.
func (kinds Kinds) Of(spec Spec) (Kind, error) {
	for _, k := range kinds {
		if k.Name == spec.KindName() {
			return k, nil
		}
	}
	return Kind{}, fmt.Errorf("this release has no campaign of the kind %q: upgrade spwemu", spec.Kind)
}

// Campaign is what a Kind makes of a Spec.
type Campaign interface {
	// Prepare works out the cases, once on each machine. watch, if not nil, is
	// told of the share that is done.
	Prepare(ctx context.Context, watch func(share float64)) (Outline, error)
	// Run runs every one of these cases, which count from 0, or gives an error.
	// It is called from many goroutines at once.
	Run(ctx context.Context, cases iter.Seq[int64]) (Part, error)
	// Summarise gives a summary even if the context ends, which cuts short only
	// slow work such as shrinking. If Prepare was stopped, it is given no cases.
	Summarise(ctx context.Context, p Progress) (Summary, error)
}

// Outline is what the runner needs to know of a prepared Campaign.
type Outline struct {
	Name string // the scenario's
	// Identity covers what the cases are: the Spec, but for its shard and the
	// scenario's name. Behaviour covers what this release does with them. Parts
	// add up only if both agree.
	Identity, Behaviour string
	Cases               int64
	// MostInBatch keeps a Part that grows with its cases small enough to send; 0 is no limit.
	MostInBatch int64
	// Notice is for the user to read before the runs begin, such as how many there are.
	Notice string
}

// Endless is the Cases of a campaign that goes on as far as the user asks.
const Endless = math.MaxInt64

// Part is the outcome of some cases. It is stored and sent as JSON.
type Part interface {
	Cases() int64
	// String is for a line of progress: "120 runs, 3 failed".
	String() string
	// Merge adds other cases of the same campaign. The sum must be the same in
	// any order and any grouping: shards take the cases in turn.
	Merge(other Part)
}

// Runner is a Campaign with its Spec and, once prepared, its Outline.
type Runner struct {
	Kind     Kind
	Spec     Spec
	Campaign Campaign
	Outline
}

// Open makes the Runner of a Spec.
func (kinds Kinds) Open(spec Spec) (*Runner, error) {
	kind, err := kinds.Of(spec)
	if err != nil {
		return nil, err
	}
	c, err := kind.Open(spec)
	if err != nil {
		return nil, err
	}
	return &Runner{Kind: kind, Spec: spec, Campaign: c}, nil
}

// Prepare comes before any batch.
func (r *Runner) Prepare(ctx context.Context, watch func(share float64)) (err error) {
	r.Outline, err = r.Campaign.Prepare(ctx, watch)
	return err
}

// Batch is some consecutive cases of a shard, which count from 0.
type Batch struct {
	First int64 `json:"first"`
	Cases int64 `json:"runs"`
}

// RunBatch runs a batch of the Spec's shard.
func (r *Runner) RunBatch(ctx context.Context, b Batch) (Part, error) {
	ballast()
	part, err := r.Campaign.Run(ctx, func(yield func(int64) bool) {
		for nth := range b.Cases {
			if !yield(r.Spec.Shard.caseNumber(b.First + nth)) {
				return
			}
		}
	})
	if err == nil && part.Cases() != b.Cases {
		panic(fmt.Sprintf("%s answered for %d cases of %d", r.Kind.Name, part.Cases(), b.Cases)) // the count says where to resume
	}
	return part, err
}
