package engine

import (
	"math"
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// Stepper is how an exact engine runs its machines.
type Stepper interface {
	// Step makes so many steps, and reports whether as many were due by until.
	Step(until spw.Time, steps int) bool
	// EmptyWires hands each port the signals that are on their way to it, and
	// reports whether all went well.
	EmptyWires() bool
}

func (x *Exact) allowStreams(c Config) {
	attached := slices.ContainsFunc(c.Scenario.Devices, func(d model.Device) bool { return d.Outside != nil })
	if (len(c.Scenario.Traffic) > 0 || attached) && (!c.Trace || c.Sparse) && c.Slow == (port.Slow{}) {
		x.stride = 4 + x.net.Slots()/32
	}
}

// Batch makes a batch of steps, and streams packets between them where it can.
func (x *Exact) Batch(until spw.Time, s Stepper) {
	if x.stride == 0 {
		s.Step(until, BatchSteps)
		return
	}
	// So many streamed symbols take about as long as a step.
	const symbolsPerStep = 16
	for left := BatchSteps; left > 0; {
		steps := x.stride << x.misses
		if !s.Step(until, steps) {
			return
		}
		left -= steps + x.stream(until, s)/symbolsPerStep
	}
}

// stream ends the instant, moves packets in one go if it can, and returns how
// many symbols that was.
func (x *Exact) stream(until spw.Time, s Stepper) int {
	const (
		mostMisses = 5
		worthwhile = 3 // symbols for each wire: fewer are cheaper to step
	)
	now := x.agenda.now
	s.Step(now, math.MaxInt)
	x.stepping = NoSlot
	if !s.EmptyWires() {
		return 0
	}
	last := x.net.Stream(now, until.Plus(1), x.agenda.booked) - 1
	symbols, wires := x.net.Streamed()
	if x.misses = min(x.misses+1, mostMisses); symbols > worthwhile*wires {
		x.misses = 0
	}
	if last > now {
		x.overtake(last)
	}
	return symbols
}

// overtake makes the steps that lie inside a streamed span. They send nothing: ports
// find their work done, and routers only record. So no actor needs a turn for them.
func (x *Exact) overtake(last spw.Time) {
	for x.MoveOn(last) {
		for x.Begin() {
			x.End(x.net.Step(x.stepping, x.agenda.now))
		}
	}
}
