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
		x.stride = 2 + x.net.Slots()/64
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
		steps := x.stride + x.misses
		if !s.Step(until, steps) {
			return
		}
		left -= steps + x.stream(until, s)/symbolsPerStep
	}
}

// stream ends the instant, moves packets in one go if it can, and returns how
// many symbols that was.
func (x *Exact) stream(until spw.Time, s Stepper) int {
	now := x.agenda.now
	s.Step(now, math.MaxInt)
	x.stepping = NoSlot
	if !s.EmptyWires() {
		return 0
	}
	was := x.net.Streamed()
	last := x.net.Stream(now, until.Plus(1), x.agenda.booked) - 1
	work := x.net.Streamed()
	symbols := work.Symbols - was.Symbols
	x.weigh(s, work.Joined-was.Joined, work.Planned-was.Planned, symbols)
	if last > now {
		x.overtake(last)
	}
	return symbols
}

// weigh sets how many steps go by before the next try: none after one that has
// paid, and else more and more, so that tries in vain take a small share of the time.
func (x *Exact) weigh(s Stepper, joined, planned, symbols int) {
	// Costs are in steps, of which a symbol takes two. The inline engine's are cheaper.
	cost, most := 2*planned+joined/2+x.stride, 4*planned+2*joined+8*x.stride
	if _, cheap := s.(*inline); cheap {
		cost, most = 2*cost, 3*most
	}
	if loss := cost - 2*symbols; loss > 0 {
		x.misses = min(x.misses+loss/2+1, most)
	} else {
		x.misses = 0
	}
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
