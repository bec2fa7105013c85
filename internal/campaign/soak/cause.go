package soak

import (
	"cmp"
	"context"
	"slices"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/campaign/soak/tally"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
)

// cause is the kinds of fault that do a network the same harm.
type cause struct {
	name, words string
	kinds       []model.FaultKind
}

// causes go from what a network is least expected to survive to what it must.
var causes = func() (all []cause) {
	kinds := model.FaultKinds()
	slices.SortStableFunc(kinds, func(a, b model.FaultKind) int { return cmp.Compare(a.Traits().Harm.Rank, b.Traits().Harm.Rank) })
	for _, kind := range kinds {
		if harm := kind.Traits().Harm; len(all) == 0 || all[len(all)-1].name != harm.Name {
			all = append(all, cause{name: harm.Name, words: harm.Words})
		}
		last := &all[len(all)-1]
		last.kinds = append(last.kinds, kind)
	}
	return all
}()

var (
	// noCause is for a rule that the scenario breaks without any drawn fault.
	noCause = cause{name: "scenario", words: "the scenario as it is written"}
	// unknownCause is for a failure that does not come again.
	unknownCause = cause{name: "unknown", words: "something that does not replay"}
)

func causeNamed(name string) cause {
	all := append(slices.Clip(causes), noCause)
	if i := slices.IndexFunc(all, func(c cause) bool { return c.name == name }); i >= 0 {
		return all[i]
	}
	return unknownCause
}

func (c cause) covers(f model.Fault) bool { return slices.Contains(c.kinds, f.Kind) }

// blame finds the cause of each rule that a run broke, by experiment: it takes
// the drawn faults away one cause at a time, and sees which rules then hold.
func (c *Campaign) blame(ctx context.Context, t *trial, found func(*tally.Failure)) error {
	open, plan := firstOfEachRule(t.result), t.plan
	settle := func(why cause, size int, without *result.Result) {
		open = slices.DeleteFunc(open, func(v result.Violation) bool {
			if firstBreach(without, v.Rule) != nil {
				return false
			}
			found(&tally.Failure{
				Rule: v.Rule, Cause: why.name, Runs: 1, Devices: tally.Counts{v.Device: 1},
				Examples: []tally.Example{{Faults: size, Seed: t.seed}},
			})
			return true
		})
	}
	if len(open) > 0 && (c.Spec.Engine != actors.Inline || firstBreach(t.result, NotRepeatable) != nil) {
		again, err := runBriefly(ctx, c.with(t.seed, plan), run.Options{Setup: c.setup})
		if err != nil {
			return err
		}
		settle(unknownCause, len(plan), again)
	}
	for _, why := range causes {
		if len(open) == 0 || !slices.ContainsFunc(plan, why.covers) {
			continue
		}
		rest := slices.DeleteFunc(slices.Clone(plan), why.covers)
		without, err := runBriefly(ctx, c.with(t.seed, rest), run.Options{Setup: c.setup})
		if err != nil {
			return err
		}
		settle(why, len(plan), without)
		plan = rest
	}
	settle(noCause, 0, &result.Result{})
	return nil
}

// upTo is what blame had left of a plan when it came to a cause.
func upTo(why cause, plan []model.Fault) []model.Fault {
	for _, earlier := range causes {
		if earlier.name == why.name || why.name == unknownCause.name {
			break
		}
		plan = slices.DeleteFunc(plan, earlier.covers)
	}
	return plan
}

func firstOfEachRule(r *result.Result) (first []result.Violation) {
	var seen []model.Rule
	for _, v := range r.Violations {
		if !slices.Contains(seen, v.Rule) {
			first, seen = append(first, v), append(seen, v.Rule)
		}
	}
	return first
}
