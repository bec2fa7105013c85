// Package run takes a scenario to its result: it plans the times, builds the
// network on an engine, paces it, lets it settle and has it judged. It imports
// the engines and the observers, which know nothing of each other.
//
// It is the emulator's inside and not for import.
package run

import (
	"context"
	"errors"
	"time"

	"github.com/rs/zerolog"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/judge/check"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/judge/stats"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// Options is how to run. None of them changes what happens, but for the free engine.
type Options struct {
	Engine    actors.Kind // inline if empty
	Pace      actors.Pace // the engine's default if 0
	Observers []spw.Observer
	// Trace asks for the events that only traces want.
	Trace bool
	// Sparse lets a trace leave out data and FCTs inside a packet, which is faster.
	Sparse   bool
	Progress func(now spw.Time)
	Logger   *zerolog.Logger
	Slow     port.Slow
	// Watch is shown the checker before the run. Observers may ask it what it has
	// found, since it sees each batch before they do.
	Watch func(*check.Checker)
	// Setup is made for the run if nil.
	Setup *Setup
	// Drive, if set, takes the run from time 0 to the scenario's duration, which
	// it may shorten. It is how software outside takes part.
	Drive func(clock *actors.Clock, ev result.Evidence) error
}

// Run runs a scenario once. If the context ends first, the result is that of the
// run so far. An error is an actors.Crash, or else traffic that has no way to go.
func Run(ctx context.Context, sc *model.Scenario, o Options) (*result.Result, error) {
	began := time.Now()
	o = o.withDefaults()
	var err error
	if o.Setup == nil {
		if o.Setup, err = NewSetup(sc); err != nil {
			return nil, err
		}
	}
	plan, routes := o.Setup.Plan, o.Setup.Routes
	ev := result.Evidence{Scenario: sc, Plan: plan, Checker: check.New(sc, plan), Summary: stats.NewSummary(sc)}
	if o.Watch != nil {
		o.Watch(ev.Checker)
	}
	engine := actors.New(o.Engine, actors.Config{
		Blueprint: fabric.Blueprint{Scenario: sc, Plan: plan, Routes: routes, Slow: o.Slow},
		Observer:  append(audience{ev.Checker, ev.Summary}, o.Observers...),
		Trace:     o.Trace, Sparse: o.Sparse, Logger: *o.Logger,
	})
	defer engine.Close()

	clock := &actors.Clock{Engine: engine, Pace: o.Pace, Progress: o.Progress}
	if o.Drive != nil {
		err = o.Drive(clock, ev)
	} else {
		err = clock.RunTo(ctx, sc.Duration)
	}
	if err == nil {
		clock.Pace = actors.MaxPace // nobody waits on what is left
		err = settle(ctx, clock, ev)
	}
	if err == nil {
		err = drain(ctx, clock, ev)
	}
	if ev.CutShort = err != nil; ev.CutShort && !errors.Is(err, ctx.Err()) {
		return nil, err
	}
	ev.Emulated = max(min(clock.Now(), sc.Duration), ev.Summary.Last)
	engine.Finish(ev.Emulated)
	if !ev.CutShort {
		ev.Checker.Finish(clock.Now())
	}
	r := result.Judge(ev)
	r.Engine, r.Wall, r.Lag = string(o.Engine), time.Since(began).Nanoseconds(), clock.Lag().Nanoseconds()
	return r, nil
}

func (o Options) withDefaults() Options {
	if o.Engine == "" {
		o.Engine = actors.Inline
	}
	if o.Pace == 0 {
		o.Pace = o.Engine.DefaultPace()
	}
	if o.Logger == nil {
		o.Logger = new(zerolog.Nop())
	}
	return o
}

type audience []spw.Observer

func (a audience) Observe(events []spw.Event) {
	for _, o := range a {
		o.Observe(events)
	}
}
