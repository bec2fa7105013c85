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

// cause is the kinds of fault that do a network the same harm, or pinned orders.
type cause struct {
	name, words string
	kinds       []model.FaultKind
	orders      bool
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
	return append(all, cause{name: "order", words: "the order of racing codes", orders: true})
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

// takenFrom is a plan without the cause.
func (c cause) takenFrom(p Plan) Plan {
	p.Faults = slices.DeleteFunc(slices.Clone(p.Faults), func(f model.Fault) bool { return slices.Contains(c.kinds, f.Kind) })
	if c.orders {
		p.Orders = nil
	}
	return p
}

// Blame finds the cause of each rule that the run of a plan broke, by experiment:
// it takes the plan's faults away one cause at a time, and then its orders, and
// sees which rules then hold. path is for the examples of what it finds.
func (c *Campaign) Blame(ctx context.Context, plan Plan, r *result.Result, path []int, found func(*tally.Failure)) error {
	open := firstOfEachRule(r)
	settle := func(why cause, without *result.Result) {
		open = slices.DeleteFunc(open, func(v result.Violation) bool {
			if firstBreach(without, v.Rule) != nil {
				return false
			}
			found(&tally.Failure{
				Rule: v.Rule, Cause: why.name, Runs: 1, Devices: tally.Counts{v.Device: 1},
				Examples: []tally.Example{{Faults: plan.size(), Seed: plan.Seed, Path: path}},
			})
			return true
		})
	}
	if len(open) > 0 && (c.Spec.Engine != actors.Inline || firstBreach(r, NotRepeatable) != nil) {
		again, err := c.RunPlan(ctx, plan, run.Options{})
		if err != nil {
			return err
		}
		settle(unknownCause, again)
	}
	for _, why := range causes {
		if len(open) == 0 {
			break
		}
		rest := why.takenFrom(plan)
		if rest.size() == plan.size() {
			continue
		}
		without, err := c.RunPlan(ctx, rest, run.Options{})
		if err != nil {
			return err
		}
		settle(why, without)
		plan = rest
	}
	settle(noCause, &result.Result{})
	return nil
}

// upTo is what Blame had left of a plan when it came to a cause.
func upTo(why cause, plan Plan) Plan {
	for _, earlier := range causes {
		if earlier.name == why.name || why.name == unknownCause.name {
			break
		}
		plan = earlier.takenFrom(plan)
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
