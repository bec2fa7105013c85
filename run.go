package spwemu

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/engine"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/output/trace"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

// Options is who takes part in a run, and who watches. All of their functions
// are called on the goroutine that called Run.
type Options struct {
	// Hosts plays nodes, by name.
	Hosts map[string]Host
	// Event is given each event, in order of time.
	Event func(Event)
}

// Run runs the scenario as fast as it can, and judges it. A broken rule is no
// error, but a verdict. An error is a mistake in the scenario or in a host, a
// panic, or the end of the context. Runs of one scenario may go on side by side.
func (s *Scenario) Run(ctx context.Context, o Options) (*Result, error) {
	if s.err != nil {
		return nil, s.err
	}
	sc, err := s.doc.Resolve()
	if err != nil {
		return nil, err
	}
	ctx, abort := context.WithCancelCause(ctx)
	defer abort(nil)
	nodes, err := hostedNodes(sc, o.Hosts, abort)
	if err != nil {
		return nil, err
	}
	options := run.Options{Drive: func(clock *engine.Clock, _ result.Evidence) error {
		for _, n := range nodes {
			n.machine = clock.Engine.Network().Devices[n.id].Attached
			n.machine.Software = software{n}
		}
		return clock.RunTo(ctx, sc.Duration)
	}}
	if o.Event != nil {
		options.Observers = []spw.Observer{trace.NewLines(sc, eventReader(o.Event))}
	}
	r, err := run.Run(ctx, sc, options)
	switch {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case err != nil:
		return nil, err
	}
	return newResult(r)
}

// hostedNodes marks the nodes that hosts play.
func hostedNodes(sc *model.Scenario, hosts map[string]Host, abort func(error)) (nodes []*Node, err error) {
	for _, name := range slices.Sorted(maps.Keys(hosts)) {
		id := slices.IndexFunc(sc.Devices, func(d model.Device) bool { return d.Name == name && !d.Router })
		if id < 0 {
			return nil, fmt.Errorf("host %q: the scenario has no node of that name", name)
		}
		d := &sc.Devices[id]
		if d.Outside != nil && len(d.Outside.Inputs) > 0 {
			return nil, fmt.Errorf("host %q: the scenario's inputs already play that node: remove them", name)
		}
		d.Outside = &config.Outside{}
		nodes = append(nodes, newNode(sc, spw.DeviceID(id), hosts[name], abort))
	}
	return nodes, nil
}
