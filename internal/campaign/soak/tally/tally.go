// Package tally adds up the runs of a campaign. The sum is the same in any order
// and any grouping, and its size does not grow with the number of runs. It
// imports campaign, model and the vocabulary.
//
// It is the emulator's inside and not for import.
package tally

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// Tally is the sum of some runs. Folders store it, so it goes by names.
type Tally struct {
	Runs         int64 `json:"runs"`
	Passed       int64 `json:"passed"`
	Failed       int64 `json:"failed"`
	Inconclusive int64 `json:"inconclusive"`
	Repeated     int64 `json:"repeated"`
	Emulated     int64 `json:"emulated_ns"`
	// Sum adds up a hash of each run's seed and digest.
	Sum uint64 `json:"sum,string"`

	Drawn    Counts            `json:"drawn"`   // faults, by kind
	Fired    map[string]Counts `json:"fired"`   // faults, by link or device, then by kind
	Reached  Counts            `json:"reached"` // runs, by situation
	Failures []*Failure        `json:"failures"`
}

// Counts is numbers by name.
type Counts map[string]int64

// Add adds other's numbers to those of the same names.
func (c Counts) Add(other Counts) {
	for name, n := range other {
		c[name] += n
	}
}

// Failure is the runs that broke one rule for one cause.
type Failure struct {
	Rule     model.Rule `json:"rule"`
	Cause    string     `json:"cause"`
	Runs     int64      `json:"runs"`
	Devices  Counts     `json:"devices"`  // runs, by where the rule was first broken
	Examples []Example  `json:"examples"` // the simplest few, simplest first
}

// Example is one failing run.
type Example struct {
	Faults int      `json:"faults"`
	Seed   spw.Seed `json:"seed,string"`
	// Path tells apart the runs of a campaign that has only one seed.
	Path []int `json:"path,omitempty"`
}

const keptExamples = 3

// New is the sum of no runs.
func New() *Tally { return &Tally{Drawn: Counts{}, Fired: map[string]Counts{}, Reached: Counts{}} }

// Count counts a run, all but its verdict.
func (t *Tally) Count(seed spw.Seed, digest string, emulated spw.Nanoseconds) {
	t.Runs++
	t.Emulated += int64(emulated)
	t.Sum += seed.Stream(digest).Uint64()
}

// Digest covers the seed and the digest of every run.
func (t *Tally) Digest() string { return fmt.Sprintf("%016x", spw.Mix(t.Sum^spw.Mix(uint64(t.Runs)))) }

// FiredAt is the counts of one link or device, to add to.
func (t *Tally) FiredAt(place string) Counts {
	if t.Fired[place] == nil {
		t.Fired[place] = Counts{}
	}
	return t.Fired[place]
}

// Cases is the runs.
func (t *Tally) Cases() int64 { return t.Runs }

func (t *Tally) String() string {
	return fmt.Sprintf("%s, %d failed", text.Count(t.Runs, "run"), t.Failed)
}

// Merge adds the runs of another Tally.
func (t *Tally) Merge(part campaign.Part) {
	other := part.(*Tally)
	t.Runs += other.Runs
	t.Passed += other.Passed
	t.Failed += other.Failed
	t.Inconclusive += other.Inconclusive
	t.Repeated += other.Repeated
	t.Emulated += other.Emulated
	t.Sum += other.Sum
	t.Drawn.Add(other.Drawn)
	t.Reached.Add(other.Reached)
	for place, counts := range other.Fired {
		t.FiredAt(place).Add(counts)
	}
	for _, f := range other.Failures {
		t.AddFailure(f)
	}
}

// AddFailure joins failing runs to those of the same rule and cause.
func (t *Tally) AddFailure(f *Failure) {
	i, known := slices.BinarySearchFunc(t.Failures, f, func(a, b *Failure) int {
		return cmp.Or(cmp.Compare(a.Rule, b.Rule), cmp.Compare(a.Cause, b.Cause))
	})
	if !known {
		t.Failures = slices.Insert(t.Failures, i, &Failure{Rule: f.Rule, Cause: f.Cause, Devices: Counts{}})
	}
	sum := t.Failures[i]
	sum.Runs += f.Runs
	sum.Devices.Add(f.Devices)
	sum.Examples = append(sum.Examples, f.Examples...)
	slices.SortFunc(sum.Examples, func(a, b Example) int {
		return cmp.Or(cmp.Compare(a.Faults, b.Faults), cmp.Compare(a.Seed, b.Seed), slices.Compare(a.Path, b.Path))
	})
	sum.Examples = sum.Examples[:min(len(sum.Examples), keptExamples)]
}
