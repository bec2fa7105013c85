package bench

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/model"
)

// Part is a share of the measurements that can be made alone.
type Part string

// The parts.
const (
	RouterPart   Part = "router"
	PaperPart    Part = "paper"
	EmulatorPart Part = "emulator"
)

var parts = []Part{RouterPart, PaperPart, EmulatorPart}

// ParsePart reads a part's name.
func ParsePart(name string) (Part, error) {
	if p := Part(strings.ToLower(strings.TrimSpace(name))); slices.Contains(parts, p) {
		return p, nil
	}
	return "", fmt.Errorf("no part is named %q: use router, paper or emulator", name)
}

// Options is what to measure.
type Options struct {
	Parts []Part // all if empty
	// Quick makes fewer and shorter runs, for rougher figures.
	Quick bool
	// Router, with the Scenario that has it, is measured in place of every part.
	Router   string
	Scenario *model.Scenario
	// Progress hears, before each run, the share that is done and what comes next.
	Progress func(share float64, what string)
}

// task is one measurement, which adds itself to the result.
type task struct {
	what string
	do   func(ctx context.Context) error
}

// Run measures. If the context ends first, the result holds what was finished.
func Run(ctx context.Context, o Options) (*Result, error) {
	r := &Result{Format: Format, Quick: o.Quick}
	var tasks []task
	own, err := findRouter(o.Scenario, o.Router)
	if err != nil {
		return nil, err
	} else if own != nil {
		o.Parts = []Part{RouterPart}
	}
	wanted := func(p Part) bool { return len(o.Parts) == 0 || slices.Contains(o.Parts, p) }
	if wanted(RouterPart) {
		r.Router = &Router{}
		tasks = append(tasks, r.Router.plan(o, own)...)
	}
	if wanted(PaperPart) {
		r.Paper = &Paper{}
		more, err := r.Paper.plan(o)
		if err != nil {
			return nil, err
		}
		tasks = append(tasks, more...)
	}
	if wanted(EmulatorPart) {
		r.Emulator = &Emulator{Machine: Machine(), Speeds: []Speed{}, Free: []FreeRouter{}}
		tasks = append(tasks, r.Emulator.plan(o)...)
	}
	for i, t := range tasks {
		if o.Progress != nil {
			o.Progress(float64(i)/float64(len(tasks)), t.what)
		}
		err := t.do(ctx)
		if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
			return r, nil
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", t.what, err)
		}
	}
	r.Complete = true
	return r, nil
}

// effort is the share of its full length that each run gets.
func (o Options) effort() float64 {
	if o.Quick {
		return 0.1
	}
	return 1
}

// thin keeps only the first and the last of a series in a quick run.
func thin[T any](o Options, series ...T) []T {
	if o.Quick {
		return []T{series[0], series[len(series)-1]}
	}
	return series
}
