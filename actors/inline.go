package actors

import (
	"math"

	"github.com/spwemu/spwemu/internal/fabric"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// inline calls every machine from its caller's goroutine.
type inline struct {
	exact
	cables []directCable
	// stride is how many steps without an event suggest that only data flows,
	// or 0 if it is never streamed. patience doubles it while that proves wrong.
	stride, patience int
}

// farEnd is what a cable knows of where it leads.
type farEnd struct {
	receiver fabric.Slot
	watched  bool
	delay    spw.Time
	port     *port.Port
}

func farEndOf(net *fabric.Network, from int) farEnd {
	peer := net.Ports[from].Peer
	far := &net.Ports[peer]
	return farEnd{receiver: net.Receiver(peer), watched: far.Watched, delay: far.Delay, port: far.Port}
}

type directCable struct {
	farEnd
	exact *exact
}

func (c *directCable) Carry(s port.Signal) {
	s.At += c.delay
	c.port.Arrive(s)
	c.exact.wakeBy(c.receiver, s.Due(c.watched))
}

func newInline(c Config) *inline {
	e := &inline{}
	e.cables = make([]directCable, e.init(c).PortCount())
	e.net = fabric.Build(c.Blueprint, e)
	for i := range e.cables {
		e.cables[i] = directCable{farEndOf(e.net, i), &e.exact}
	}
	if len(c.Scenario.Traffic) > 0 && !c.Trace && c.Slow == (port.Slow{}) {
		e.stride = 16 + e.net.Slots()/4
	}
	return e
}

func (e *inline) Cable(from fabric.PortIndex) port.Cable { return &e.cables[from] }

func (e *inline) Advance(until spw.Time) (next spw.Time, err error) {
	defer func() {
		if reason := recover(); reason != nil {
			err = newCrash("the inline engine", reason)
		}
	}()
	if e.stride == 0 {
		e.step(until, batch)
		return e.flush(), nil
	}
	for left := batch; left > 0; {
		events, steps := len(e.log.Events), e.stride<<e.patience
		if !e.step(until, steps) {
			break
		}
		if left -= steps; len(e.log.Events) == events && e.stream(until) {
			break
		}
	}
	return e.flush(), nil
}

// step makes so many steps, and reports whether as many were due by until.
func (e *inline) step(until spw.Time, steps int) bool {
	for range steps {
		step, due := e.begin(until)
		if !due {
			return false
		}
		e.end(e.net.Step(step.slot, step.at))
	}
	return true
}

// stream ends the instant, and moves runs of data in one go if it can.
func (e *inline) stream(until spw.Time) bool {
	const mostPatience = 3
	now := e.agenda.now
	e.step(now, math.MaxInt)
	e.stepping = none
	last := e.net.Stream(now, until.Plus(1), e.agenda.booked) - 1
	if last == now {
		e.patience = min(e.patience+1, mostPatience)
		return false
	}
	e.step(last, math.MaxInt) // the bookings that it has overtaken find nothing to do
	e.patience = 0
	return true
}

func (e *inline) Close() {}
