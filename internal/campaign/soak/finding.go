package soak

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/campaign/shrink"
	"github.com/spwemu/spwemu/internal/campaign/soak/tally"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/pins/device"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
	"github.com/spwemu/spwemu/scenarios"
)

// Finding is one rule broken for one cause.
type Finding struct {
	Rule    model.Rule `json:"rule"`
	Cause   string     `json:"cause"`
	Runs    int64      `json:"runs"`
	Devices []string   `json:"devices"` // where it was broken, most often first, and in the reproducer
	// Seed is that of the run which the reproducer was shrunk from.
	Seed spw.Seed `json:"seed"`
	// Reproducer is the path of a scenario that fails in the same way, Replay the
	// command that runs it, and Explanation the story of that run.
	Reproducer  string `json:"reproducer"`
	Replay      string `json:"replay"`
	Faults      int    `json:"faults"`           // in the reproducer
	Orders      int    `json:"orders,omitempty"` // likewise
	Explanation string `json:"explanation"`

	// Text is the reproducer's, and File its name without a folder.
	Text string `json:"-"`
	File string `json:"-"`

	flags string // that its replay needs
}

// CauseInWords is the cause as a sentence would have it: "a link error".
func (f *Finding) CauseInWords() string { return causeNamed(f.Cause).words }

// Replan gives the plan of a failing run again.
type Replan func(ctx context.Context, example tally.Example) (Plan, error)

// ShrinkingCutShort is the warning for findings whose context ended.
const ShrinkingCutShort = "shrinking was cut short, so a reproducer may be larger than it need be"

// Investigate shrinks an example of each failure, and gives the findings, those
// with the most runs first. If the context ends, each finding still gets a
// reproducer, as small as it then is.
func (c *Campaign) Investigate(ctx context.Context, p campaign.Progress, failures []*tally.Failure, replan Replan) (Findings, error) {
	var watch func(share float64)
	if p.Announce != nil && len(failures) > 0 {
		watch = p.Announce("shrinking " + text.Count(len(failures), "finding"))
	}
	findings := make(Findings, len(failures))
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
			findings[i], errs[i] = c.investigate(ctx, failure, replan, tried)
			done.Add(1)
			<-cores
		})
	}
	all.Wait()
	slices.SortStableFunc(findings, func(a, b Finding) int { return cmp.Compare(b.Runs, a.Runs) })
	return findings, errors.Join(errs...)
}

func (c *Campaign) investigate(ctx context.Context, failure *tally.Failure, replan Replan, tried func()) (Finding, error) {
	f := Finding{Rule: failure.Rule, Cause: failure.Cause, Runs: failure.Runs, Devices: mostOftenFirst(failure.Devices)}
	why := causeNamed(failure.Cause)
	var best *scenarios.Document
	var told string // the device of the reproducer's story, which shrinking may have moved
	for _, example := range failure.Examples {
		plan, err := replan(context.WithoutCancel(ctx), example)
		if err != nil {
			return f, err
		}
		doc, breach := shrink.Shrink(ctx, c.document(upTo(why, plan)), func(ctx context.Context, sc *model.Scenario) *result.Violation {
			defer tried()
			return failsFor(ctx, sc, f.Rule, why)
		})
		if best == nil || len(doc.Faults) < len(best.Faults) {
			best, f.Seed, f.Faults, f.Orders = doc, example.Seed, len(doc.Faults), len(doc.Orders)
			f.Explanation = "it did not come again on the inline engine, so the reproducer is the whole run"
			if told = ""; breach != nil {
				f.Explanation, told = breach.Explanation, breach.Device
			}
		}
		if stopped := ctx.Err() != nil; stopped || f.Faults <= 1 {
			break
		}
	}
	if sc, err := best.Resolve(); err == nil {
		f.flags = device.SimsOf(ctx).In(&sc.Network).Flags()
	}
	if told != "" && !slices.Contains(f.Devices, told) {
		f.Devices = append(f.Devices, told)
	}
	if c.Spec.Kind == "" {
		f.write(best, fmt.Sprint(f.Seed))
	} else { // only a soak's runs have seeds of their own
		f.write(best, f.Cause)
	}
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
	if breach == nil || why.kinds == nil && !why.orders {
		return breach
	}
	control, rest := *sc, why.takenFrom(Plan{Faults: sc.Faults, Orders: sc.Orders})
	control.Faults, control.Orders = rest.Faults, rest.Orders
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
