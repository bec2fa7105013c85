package bench

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/run"
)

// Engines lists the engines, the fastest first.
var Engines = []actors.Kind{actors.Inline, actors.Actors, actors.Free}

// patience is how long a short run is repeated for, at full effort.
const patience = 500 * time.Millisecond

func (e *Emulator) plan(o Options) (tasks []task) {
	for _, w := range Workloads {
		if o.Quick && w == Scale {
			continue // a single wave of it takes seconds on free
		}
		for _, engine := range Engines {
			tasks = append(tasks, task{fmt.Sprint(w, " on ", engine), func(ctx context.Context) error {
				return e.addSpeed(ctx, w, engine, o.effort())
			}})
		}
	}
	tasks = append(tasks, task{"real time", func(ctx context.Context) error { return e.addRealTime(ctx, 4*o.effort()) }})
	for _, ports := range thin(o, 4, 8, 16, 31) {
		s := codeStar
		s.ports, s.bits = ports, s.bits/4*o.effort()
		tasks = append(tasks, task{"one router on free", func(ctx context.Context) error { return e.addFree(ctx, s) }})
	}
	return tasks
}

// addSpeed keeps the median run.
func (e *Emulator) addSpeed(ctx context.Context, w Workload, engine actors.Kind, effort float64) error {
	sc, err := w.Scenario(effort)
	if err != nil {
		return err
	}
	var runs []Timed
	for clock := wallClock(); len(runs) == 0 || clock().Seconds() < patience.Seconds()*effort; {
		t, err := Time(ctx, sc, run.Options{Engine: engine, Pace: actors.MaxPace}, clock)
		if err != nil {
			return err
		}
		runs = append(runs, t)
	}
	slices.SortFunc(runs, func(a, b Timed) int { return cmp.Compare(a.Running, b.Running) })
	t := runs[len(runs)/2]
	e.Speeds = append(e.Speeds, Speed{
		Workload: w, Engine: string(engine), Emulated: t.Emulated, SetUp: t.SetUp.Nanoseconds(), Wall: t.Running.Nanoseconds(),
		Pace: t.Pace(), EventsPerSecond: t.Rate(t.Events),
	})
	return nil
}

func (e *Emulator) addRealTime(ctx context.Context, stretch float64) error {
	sc, err := Mission.Scenario(stretch)
	if err != nil {
		return err
	}
	t, err := Time(ctx, sc, run.Options{Engine: actors.Actors, Pace: actors.RealTime}, wallClock())
	if err == nil {
		e.RealTime = &RealTime{Emulated: t.Emulated, Wall: t.Running.Nanoseconds(), Lag: t.Lag}
	}
	return err
}

func (e *Emulator) addFree(ctx context.Context, s star) error {
	m, err := measure(ctx, s.scenario(), actors.Free)
	if err == nil {
		e.Free = append(e.Free, FreeRouter{Ports: s.ports, CodesPerSecond: m.Rate(m.relayed)})
	}
	return err
}
