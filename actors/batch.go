package actors

import (
	"math"
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// stepper is how an exact engine runs its machines.
type stepper interface {
	// step makes so many steps, and reports whether as many were due by until.
	step(until spw.Time, steps int) bool
	// emptyWires hands each port the signals that are on their way to it, and
	// reports whether all went well.
	emptyWires() bool
}

func (x *exact) allowStreams(c Config) {
	attached := slices.ContainsFunc(c.Scenario.Devices, func(d model.Device) bool { return d.Outside != nil })
	if (len(c.Scenario.Traffic) > 0 || attached) && (!c.Trace || c.Sparse) && c.Slow == (port.Slow{}) {
		x.stride = 16 + x.net.Slots()/4
	}
}

// batch makes a batch of steps. A streamed run of data ends it.
func (x *exact) batch(until spw.Time, s stepper) {
	if x.stride == 0 {
		s.step(until, batch)
		return
	}
	for left := batch; left > 0; {
		events, steps := len(x.log.Events), x.stride<<x.patience
		if !s.step(until, steps) {
			return
		}
		if left -= steps; len(x.log.Events) == events && x.stream(until, s) {
			return
		}
	}
}

// stream ends the instant, and moves runs of data in one go if it can.
func (x *exact) stream(until spw.Time, s stepper) bool {
	const mostPatience = 3
	now := x.agenda.now
	s.step(now, math.MaxInt)
	if x.stepping = none; !s.emptyWires() {
		return true
	}
	last := x.net.Stream(now, until.Plus(1), x.agenda.booked) - 1
	if last == now {
		x.patience = min(x.patience+1, mostPatience)
		return false
	}
	s.step(last, math.MaxInt) // the bookings that it has overtaken find nothing to do
	x.patience = 0
	return true
}
