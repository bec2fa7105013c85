package actors

import (
	"iter"

	"github.com/spwemu/spwemu/internal/engine"
	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// turns is the actors engine. Each port and device steps on its own goroutine,
// and ports trade symbols over channels. The clock gives the goroutines their
// turns in the exact order of virtual time.
//
// It hands over by a direct goroutine switch, which BenchmarkHandOver shows to
// be several times cheaper than a wake through the scheduler. Letting turns
// overlap would gain nothing: only steps less than one bit apart cannot affect
// each other, and such a window seldom holds more work than one wake costs.
type turns struct {
	engine.Exact
	supervisor *supervisor
	coroutines []*coroutine // by slot; a port's two slots share one
	cables     []channelCable
	crashed    bool
}

// wireDepth is how many signals a wire's channel holds.
const wireDepth = 16

// coroutine is the goroutine of one actor.
type coroutine struct {
	net    *fabric.Network
	port   *port.Port // nil for a device, and for a foreign end
	wire   chan port.Signal
	step   engine.Step // what to do this turn; NoSlot only empties the wire
	resume func() (spw.Time, bool)
	end    func()
}

func (p *coroutine) start(crashed func(any)) {
	p.resume, p.end = iter.Pull(func(yield func(spw.Time) bool) {
		defer func() {
			if reason := recover(); reason != nil {
				crashed(reason)
			}
		}()
		for yield(p.takeTurn()) {
			continue
		}
	})
}

func (p *coroutine) stop() { p.end() }

func (p *coroutine) takeTurn() spw.Time {
	for len(p.wire) > 0 {
		p.port.Arrive(<-p.wire)
	}
	if p.step.Slot == engine.NoSlot {
		return spw.Never
	}
	return p.net.Step(p.step.Slot, p.step.At)
}

type channelCable struct {
	engine.FarEnd
	exact *engine.Exact
	peer  *coroutine
}

func (c *channelCable) Carry(s port.Signal) {
	s.At += c.Delay
	if c.Port == nil {
		c.Machine.Arrive(s) // a foreign device looks ahead on all its wires, whoever's turn it is
	} else {
		if len(c.peer.wire) == wireDepth { // a long cable holds more than a channel does
			c.peer.step.Slot = engine.NoSlot
			c.peer.resume()
		}
		c.peer.wire <- s
	}
	c.exact.WakeBy(c.Receiver, s.Due(c.Watched))
}

func newTurns(c engine.Config) *turns {
	layout := fabric.NewLayout(c.Scenario)
	e := &turns{cables: make([]channelCable, layout.PortCount()), coroutines: make([]*coroutine, layout.Slots())}
	e.Build(c, e)
	net := e.Network()
	for id := range net.Devices {
		e.coroutines[layout.Core(spw.DeviceID(id))] = &coroutine{net: net}
	}
	for i, end := range net.Ports {
		p := &coroutine{net: net, port: end.Port, wire: make(chan port.Signal, wireDepth)}
		e.coroutines[layout.Receiver(fabric.PortIndex(i))], e.coroutines[layout.Transmitter(fabric.PortIndex(i))] = p, p
	}
	for i := range e.cables {
		far := engine.FarEndOf(net, fabric.PortIndex(i))
		e.cables[i] = channelCable{far, &e.Exact, e.coroutines[far.Receiver]}
	}
	e.supervisor = startActors(c, net, func(s fabric.Slot) worker { return e.coroutines[s] })
	return e
}

func (e *turns) Cable(from fabric.PortIndex) port.Cable { return &e.cables[from] }

func (e *turns) Advance(until spw.Time) (next spw.Time, err error) {
	defer func() {
		if reason := recover(); reason != nil { // between turns, where no actor is to blame
			err = engine.NewCrash("the actors engine", reason)
		}
	}()
	e.Batch(until, e)
	if e.crashed {
		return e.Current().At, <-e.supervisor.crashes
	}
	return e.Flush()
}

func (e *turns) Step(until spw.Time, steps int) bool {
	for steps > 0 && !e.crashed {
		if e.Begin() {
			step := e.Current()
			e.End(e.turn(e.coroutines[step.Slot], step))
			steps--
		} else if !e.MoveOn(until) {
			return false
		}
	}
	return !e.crashed
}

func (e *turns) turn(p *coroutine, step engine.Step) spw.Time {
	p.step = step
	wake, alive := p.resume()
	if !alive {
		e.crashed = true
		return spw.Never
	}
	return wake
}

func (e *turns) EmptyWires() bool {
	for i := range e.cables {
		if peer := e.cables[i].peer; len(peer.wire) > 0 && !e.crashed {
			e.turn(peer, engine.Step{Slot: engine.NoSlot})
		}
	}
	return !e.crashed
}

func (e *turns) Close() { e.supervisor.stop() }
