package bench

import (
	"context"
	"fmt"
	"time"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/scenarios"
)

// Workload is a built-in scenario that the emulator's speed is measured on.
type Workload string

// The workloads.
const (
	Storm   Workload = "bench-storm"
	Mission Workload = "bench-mission"
	Packets Workload = "bench-packets"
	Scale   Workload = "bench-scale"
)

// Workloads lists them all.
var Workloads = []Workload{Storm, Mission, Packets, Scale}

// Scenario is the workload, with its duration multiplied by stretch.
func (w Workload) Scenario(stretch float64) (*model.Scenario, error) {
	text, err := scenarios.Builtin(string(w))
	if err != nil {
		return nil, err
	}
	sc, err := resolve(string(text))
	if err != nil {
		return nil, err
	}
	sc.Duration = spw.Time(float64(sc.Duration) * stretch)
	return sc, nil
}

func resolve(text string) (*model.Scenario, error) {
	d, err := scenarios.Parse("bench", []byte(text))
	if err != nil {
		return nil, err
	}
	return d.Resolve()
}

// Timed is a run that passed, and how long it took.
type Timed struct {
	*result.Result
	// SetUp is the time up to the end of the engine's first batch of steps, and
	// Running the rest, verdict included.
	SetUp, Running time.Duration
}

// Time runs a scenario against a clock, which may be the wall's or the CPU's. A
// run that does not pass is a fault in the emulator, and its figures would mislead.
func Time(ctx context.Context, sc *model.Scenario, o run.Options, clock func() time.Duration) (Timed, error) {
	var t Timed
	began, built := clock(), false
	o.Progress = func(spw.Time) {
		if !built {
			built, t.SetUp = true, clock()-began
		}
	}
	var err error
	t.Result, err = run.Run(ctx, sc, o)
	t.Running = max(1, clock()-began-t.SetUp) // a coarse clock may not have moved
	switch {
	case err != nil:
		return t, err
	case ctx.Err() != nil:
		return t, ctx.Err()
	case len(t.Violations) > 0:
		return t, &actors.Crash{Who: sc.Name, Reason: fmt.Sprintf("it broke the rule %s: %s", t.Violations[0].Rule, t.Violations[0].Explanation)}
	case t.Verdict != result.Pass:
		return t, &actors.Crash{Who: sc.Name, Reason: fmt.Sprintf("it did not pass: %q", t.Warnings)}
	}
	return t, nil
}

// Pace is the emulated seconds for each second of running.
func (t Timed) Pace() float64 { return t.Emulated / float64(t.Running.Nanoseconds()) }

// Rate is a count for each second of running.
func (t Timed) Rate(count int64) float64 { return float64(count) / t.Running.Seconds() }
