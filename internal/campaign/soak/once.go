package soak

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/engine"
	"github.com/spwemu/spwemu/internal/judge/check"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

// runOnce gives a whole run or an error.
func runOnce(ctx context.Context, sc *model.Scenario, o run.Options) (*result.Result, error) {
	r, err := campaign.RunCase(ctx, sc, o)
	return r, cmp.Or(err, stopCause(ctx))
}

// errCircling ends a run early, and is no error.
var errCircling = errors.New("a code circles")

func stopCause(ctx context.Context) error {
	if errors.Is(context.Cause(ctx), errCircling) {
		return nil
	}
	return ctx.Err()
}

// runBriefly is runOnce, but ends a run once a code circles for good. That fills
// every link, costs a hundred times a sound run, and breaks other rules only in
// consequence. It looks at fixed emulated times, so the end replays exactly.
func runBriefly(ctx context.Context, sc *model.Scenario, o run.Options) (*result.Result, error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	circles := func(v check.Violation) bool { return v.Rule == model.EndlessLoop }
	o.Drive = func(clock *engine.Clock, ev result.Evidence) (err error) {
		const looks = 32
		for t := spw.Time(0); t < sc.Duration && err == nil; {
			t = min(sc.Duration, t+max(sc.Duration/looks, 50*spw.Microsecond))
			if err = clock.RunTo(ctx, t); slices.ContainsFunc(ev.Checker.Violations(), circles) {
				stop(errCircling)
				return cmp.Or(err, ctx.Err())
			}
		}
		return err
	}
	return runOnce(ctx, sc, o)
}

// firstBreach is the earliest violation of a rule, or nil.
func firstBreach(r *result.Result, rule model.Rule) *result.Violation {
	if i := slices.IndexFunc(r.Violations, func(v result.Violation) bool { return v.Rule == rule }); i >= 0 {
		return &r.Violations[i]
	}
	return nil
}
