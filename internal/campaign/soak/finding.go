package soak

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/campaign/shrink"
	"github.com/spwemu/spwemu/internal/campaign/soak/tally"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/scenarios"
)

// Finding is one rule broken for one cause.
type Finding struct {
	Rule    model.Rule `json:"rule"`
	Cause   string     `json:"cause"`
	Runs    int64      `json:"runs"`
	Devices []string   `json:"devices"` // where it was broken, most often first
	// Seed is that of the run which the reproducer was shrunk from.
	Seed spw.Seed `json:"seed"`
	// Reproducer is the path of a scenario that fails in the same way, Replay the
	// command that runs it, and Explanation the story of that run.
	Reproducer  string `json:"reproducer"`
	Replay      string `json:"replay"`
	Faults      int    `json:"faults"` // in the reproducer
	Explanation string `json:"explanation"`

	// Text is the reproducer's, and File its name without a folder.
	Text string `json:"-"`
	File string `json:"-"`
}

// CauseInWords is the cause as a sentence would have it: "a link error".
func (f *Finding) CauseInWords() string { return causeNamed(f.Cause).words }

// addFindings shrinks an example of each failure, and adds the findings to a
// summary, those with the most runs first. If the context ends, each finding still
// gets a reproducer, as small as it then is. watch, if not nil, is told after each
// try of the share of the findings that is done.
func (c *Campaign) addFindings(ctx context.Context, s *Summary, failures []*tally.Failure, watch func(share float64)) error {
	s.Findings = make([]Finding, len(failures))
	errs := make([]error, len(failures))
	var done atomic.Int64
	var watching sync.Mutex
	tried := func() {
		if watch != nil {
			watching.Lock()
			defer watching.Unlock()
			watch(float64(done.Load()) / float64(len(failures)))
		}
	}
	cores := make(chan struct{}, runtime.GOMAXPROCS(0))
	var all sync.WaitGroup
	for i, failure := range failures {
		cores <- struct{}{}
		all.Go(func() {
			s.Findings[i], errs[i] = c.investigate(ctx, failure, tried)
			done.Add(1)
			<-cores
		})
	}
	all.Wait()
	if ctx.Err() != nil && len(failures) > 0 {
		s.warn("shrinking was cut short, so a reproducer may be larger than it need be")
	}
	slices.SortStableFunc(s.Findings, func(a, b Finding) int { return cmp.Compare(b.Runs, a.Runs) })
	return errors.Join(errs...)
}

func (c *Campaign) investigate(ctx context.Context, failure *tally.Failure, tried func()) (Finding, error) {
	f := Finding{Rule: failure.Rule, Cause: failure.Cause, Runs: failure.Runs, Devices: mostOftenFirst(failure.Devices)}
	why := causeNamed(failure.Cause)
	var best *scenarios.Document
	for _, example := range failure.Examples {
		t, err := c.try(context.WithoutCancel(ctx), example.Seed, actors.Inline)
		if err != nil {
			return f, err
		}
		doc := c.doc.Clone()
		doc.Description, doc.Soak, doc.Seed = "", nil, &example.Seed
		doc.Faults = append(doc.Faults, c.entries(upTo(why, t.plan))...)
		doc, breach := shrink.Shrink(ctx, doc, func(ctx context.Context, sc *model.Scenario) *result.Violation {
			defer tried()
			return failsFor(ctx, sc, f.Rule, why)
		})
		if best == nil || len(doc.Faults) < len(best.Faults) {
			best, f.Seed, f.Faults = doc, example.Seed, len(doc.Faults)
			f.Explanation = "it did not come again on the inline engine, so the reproducer is the whole run"
			if breach != nil {
				f.Explanation = breach.Explanation
			}
		}
		if stopped := ctx.Err() != nil; stopped || f.Faults <= 1 {
			break
		}
	}
	f.write(best)
	return f, nil
}

// failsFor is a scenario's breach of a rule, provided that it takes the cause:
// a smaller scenario that is broken anyway does not fail in the same way.
func failsFor(ctx context.Context, sc *model.Scenario, rule model.Rule, why cause) *result.Violation {
	r, err := runOnce(ctx, sc, run.Options{})
	if err != nil {
		return nil
	}
	breach := firstBreach(r, rule)
	if breach == nil || why.kinds == nil {
		return breach
	}
	control := *sc
	control.Faults = slices.DeleteFunc(slices.Clone(sc.Faults), why.covers)
	if r, err = runOnce(ctx, &control, run.Options{}); err != nil || firstBreach(r, rule) != nil {
		return nil
	}
	return breach
}

func mostOftenFirst(counts tally.Counts) []string {
	names := slices.AppendSeq([]string{}, maps.Keys(counts))
	slices.SortFunc(names, func(a, b string) int { return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b)) })
	return slices.DeleteFunc(names, func(name string) bool { return name == "" })
}
