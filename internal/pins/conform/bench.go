package conform

import (
	"iter"

	"github.com/spwemu/spwemu/internal/pins/sim"
	"github.com/spwemu/spwemu/internal/spw"
)

const (
	ns = spw.Nanosecond
	us = spw.Microsecond

	// window is how far the simulation runs between two looks at it.
	window = 500 * ns
)

// bench is the simulation, with a tester on each port.
type bench struct {
	sim     *sim.Sim
	options Options
	testers []*tester
	router  *router
	now     spw.Time
	// err is the simulator's. After it time still passes, in silence, so that each wait ends.
	err error
}

func newBench(s *sim.Sim, o Options) *bench {
	b := &bench{sim: s, options: o}
	b.router = &router{bench: b}
	for i := range o.Ports {
		b.testers = append(b.testers, newTester(b, spw.PortNumber(i+1)))
	}
	return b
}

// step runs one window.
func (b *bench) step() {
	until := b.now + window
	for _, t := range b.testers {
		t.fill(until)
	}
	var edges []sim.Edge
	edges, b.err = b.sim.RunTo(until)
	for _, e := range edges {
		if int(e.Port) <= len(b.testers) {
			b.testers[e.Port-1].core.edge(e)
		}
	}
	for _, t := range b.testers {
		t.core.monitor.Advance(until)
	}
	b.now = until
}

// together runs a script on every port in the same simulated time. The scripts
// take turns, a window each, so they share no state at once.
func (b *bench) together(script func(*tester)) {
	var turns []func() (struct{}, bool)
	for _, t := range b.testers {
		next, stop := iter.Pull(func(yield func(struct{}) bool) {
			t.step = func() { yield(struct{}{}) }
			script(t)
			t.step = b.step
		})
		defer stop()
		turns = append(turns, next)
	}
	for {
		waiting := false
		for _, next := range turns {
			_, more := next()
			waiting = waiting || more
		}
		if !waiting {
			return
		}
		b.step()
	}
}
