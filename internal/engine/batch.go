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
		x.stride = 16 + x.net.Slots()/4
	}
}

// Batch makes a batch of steps. A streamed run of data ends it.
func (x *Exact) Batch(until spw.Time, s Stepper) {
	if x.stride == 0 {
		s.Step(until, BatchSteps)
		return
	}
	for left := BatchSteps; left > 0; {
		events, steps := len(x.log.Events), x.stride<<x.misses
		if !s.Step(until, steps) {
			return
		}
		if left -= steps; len(x.log.Events) == events && x.stream(until, s) {
			return
		}
	}
}

// stream ends the instant, and moves runs of data in one go if it can.
func (x *Exact) stream(until spw.Time, s Stepper) bool {
	const mostMisses = 3
	now := x.agenda.now
	s.Step(now, math.MaxInt)
	x.stepping = NoSlot
	if !s.EmptyWires() {
		return true
	}
	last := x.net.Stream(now, until.Plus(1), x.agenda.booked) - 1
	if last == now {
		x.misses = min(x.misses+1, mostMisses)
		return false
	}
	s.Step(last, math.MaxInt) // the bookings that it has overtaken find nothing to do
	x.misses = 0
	return true
}
