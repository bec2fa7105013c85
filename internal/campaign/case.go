package campaign

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/spwemu/spwemu/internal/engine"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/scenarios"
)

// Crashed is the rule that a run breaks if the emulator fails in it.
const Crashed model.Rule = "crash"

// RunCase runs a scenario as fast as it goes. It makes a crash a violation, so that
// the campaign goes on and the crash can be replayed like any other finding.
func RunCase(ctx context.Context, sc *model.Scenario, o run.Options) (r *result.Result, err error) {
	defer func() {
		if reason := recover(); reason != nil {
			err = &engine.Crash{Who: "the run", Reason: fmt.Sprint(reason), Stack: string(debug.Stack())}
		}
		if crash, ok := errors.AsType[*engine.Crash](err); ok {
			r, err = &result.Result{Verdict: result.Fail, Violations: []result.Violation{{Rule: Crashed, Explanation: crash.Error()}}}, nil
		}
	}()
	o.Pace = engine.MaxPace
	return run.Run(ctx, sc, o)
}

// Document reads the Spec's scenario.
func (s Spec) Document() (*scenarios.Document, error) {
	return scenarios.Parse("the campaign's scenario", []byte(s.Scenario))
}

// Identify is an Outline's Identity: of a scenario, whatever its name, and a kind's options.
func Identify(doc *scenarios.Document, options string) string {
	nameless := *doc
	nameless.Name, nameless.Description = "-", ""
	sum := sha256.Sum256(append(nameless.Marshal(), options...))
	return fmt.Sprintf("%x", sum[:8])
}
