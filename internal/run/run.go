// Package run takes a scenario to its result: it plans the times, builds the
// network on an engine, paces it, lets it settle and has it judged. It is handed
// its engine. It imports engine and the judges, which know nothing of each other.
//
// It is the emulator's inside and not for import.
package run

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/rs/zerolog"

	"github.com/spwemu/spwemu/internal/engine"
	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/judge/check"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/judge/stats"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// Options is how to run. None of them changes what happens, but for Foreign and the free engine.
type Options struct {
	Engine    engine.Kind // inline if nil
	Pace      engine.Pace // the engine's default if 0
	Observers []spw.Observer
	// Trace asks for the events that only traces want.
	Trace bool
	// Sparse lets a trace leave out data and FCTs inside a packet, which is faster.
	Sparse   bool
	Progress func(now spw.Time)
	Logger   *zerolog.Logger
	Slow     port.Slow
	// Foreign plays some devices in place of the emulator. Run closes them.
	Foreign fabric.ForeignDevices
	// Watch is shown the checker before the run. Observers may ask it what it has
	// found, since it sees each batch before they do.
	Watch func(*check.Checker)
	// Arrivals is that of the fabric.Blueprint.
	Arrivals func(fabric.Arrival)
	// Setup is made for the run if nil.
	Setup *Setup
	// Drive, if set, takes the run from time 0 to the scenario's duration, which
	// it may shorten. It is how software outside takes part.
	Drive func(clock *engine.Clock, ev result.Evidence) error
}

// Run runs a scenario once. If the context ends first, the result is that of the
// run so far. An error is an engine.Crash, the failure of a foreign device, or
// a scenario that cannot be run.
func Run(ctx context.Context, sc *model.Scenario, o Options) (r *result.Result, err error) {
	defer func() {
		if failure := o.Foreign.Close(); failure != nil && err == nil {
			r, err = nil, failure
		}
	}()
	began := time.Now()
	if o, err = o.complete(ctx, sc); err != nil {
		return nil, err
	}
	plan, routes := o.Setup.Plan, o.Setup.Routes
	ev := result.Evidence{Scenario: sc, Plan: plan, Checker: check.New(sc, plan), Summary: stats.NewSummary(sc)}
	if o.Watch != nil {
		o.Watch(ev.Checker)
	}
	packets := newLedger(sc)
	e := o.Engine.New(engine.Config{
		Blueprint: fabric.Blueprint{Scenario: sc, Plan: plan, Routes: routes, Slow: o.Slow, Foreign: o.Foreign, Arrivals: o.Arrivals},
		Observer:  append(observers{ev.Checker, ev.Summary, packets}, o.Observers...),
		Trace:     o.Trace, Sparse: o.Sparse, Logger: *o.Logger,
	})
	defer e.Close()

	clock := &engine.Clock{Engine: e, Pace: o.Pace, Progress: o.Progress}
	if o.Drive != nil {
		err = o.Drive(clock, ev)
	} else {
		err = clock.RunTo(ctx, sc.Duration)
	}
	if err == nil {
		clock.Pace = engine.MaxPace // nobody waits on what is left
		err = settle(ctx, clock, plan, packets)
	}
	if ev.CutShort = err != nil; ev.CutShort && !errors.Is(err, ctx.Err()) {
		return nil, err
	}
	ev.Emulated = max(min(clock.Now(), sc.Duration), ev.Summary.Last)
	e.Finish(ev.Emulated)
	if !ev.CutShort {
		ev.Checker.Finish(clock.Now())
	}
	r = result.Judge(ev)
	r.Engine, r.Wall, r.Lag = o.Engine.String(), time.Since(began).Nanoseconds(), clock.Lag().Nanoseconds()
	return r, nil
}

// complete fills in the defaults, and refuses what cannot be run.
func (o Options) complete(ctx context.Context, sc *model.Scenario) (Options, error) {
	if o.Engine == nil {
		o.Engine = engine.Inline
	}
	if o.Pace == 0 {
		o.Pace = o.Engine.DefaultPace()
	}
	if o.Logger == nil {
		o.Logger = new(zerolog.Nop())
	}
	joiner := JoinerOf(ctx)
	if (len(o.Foreign) > 0 || joiner != nil) && !o.Engine.Exact() {
		return o, fmt.Errorf("the %s engine cannot keep a foreign device in step: use inline or actors", o.Engine)
	}
	err := o.Foreign.Check(sc)
	if err == nil && o.Setup == nil {
		o.Setup, err = NewSetup(sc)
	}
	if err == nil && joiner != nil {
		err = joiner.Join(ctx, sc, &o)
	}
	return o, err
}

type observers []spw.Observer

func (a observers) Observe(events []spw.Event) {
	for _, o := range a {
		o.Observe(events)
	}
}
