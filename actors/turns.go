package actors

import (
	"github.com/spwemu/spwemu/internal/engine"
	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// turns is the actors engine. Each port steps on its own goroutine, and ports
// trade symbols over channels. The goroutines take turns in the exact order of
// virtual time: each looks up who is next, and passes the turn on. A router or a
// node has no channel to read, so whoever has the turn steps it on the way.
//
// They hand over by a direct goroutine switch, which BenchmarkHandOver shows to
// be several times cheaper than a wake through the scheduler. Letting turns
// overlap would gain nothing: only steps less than one bit apart cannot affect
// each other, and such a window seldom holds more work than one wake costs.
type turns struct {
	engine.Exact
	supervisor *supervisor
	coroutines []*coroutine // by slot: a port's two slots share one, and a device's has none
	blame      []func(any)  // by slot, what tells its actor of a panic
	cables     []channelCable

	clock sitter   // the goroutine that has called Advance
	until spw.Time // what it has asked for
	steps int      // and how many are left

	crashed, closing bool
}

const (
	// wireDepth is how many signals a wire's channel holds.
	wireDepth = 16
	// stepCost is about what a port's step costs with its turn and its channel, in steps
	// of the inline engine.
	stepCost = 4
)

// coroutine is the goroutine of one port.
type coroutine struct {
	sitter
	port   *port.Port // nil for a foreign end
	wire   chan port.Signal
	unread int // signals in the wire; asking the channel costs a cache line
	ended  bool
	turns  *turns
	first  seat
	slots  [2]fabric.Slot
}

// device is the worker of a router or a node.
type device struct {
	turns *turns
	slot  fabric.Slot
}

func (d device) start(crashed func(any)) { d.turns.blame[d.slot] = crashed }

func (device) stop() {}

func (p *coroutine) start(crashed func(any)) {
	p.turns.blame[p.slots[0]], p.turns.blame[p.slots[1]] = crashed, crashed
	p.seat = &p.first
	p.first.init(func() {
		if p.takeTurns(); !p.turns.closing {
			p.passTo(&p.turns.clock)
		}
		p.ended = true
	})
}

// stop has nothing to wait for: Close has ended the goroutines, which needs the turn.
func (p *coroutine) stop() {}

// takeTurns returns when the engine closes, or a machine panics.
func (p *coroutine) takeTurns() {
	e, net := p.turns, p.turns.Network()
	defer func() {
		if reason := recover(); reason != nil {
			e.crash(reason)
		}
	}()
	for !e.closing {
		if p.unread > 0 {
			p.readWire()
		}
		step := e.Current()
		e.End(net.Step(step.Slot, step.At))
		next := e.whoIsNext()
		if next == &p.sitter {
			continue
		}
		// This is passTo without its frame: after a switch, each return is mispredicted.
		if s := p.takeSeat(next); s.pulled {
			s.next()
		} else {
			s.yield(struct{}{})
		}
	}
}

func (p *coroutine) readWire() {
	for ; p.unread > 0; p.unread-- {
		if s := <-p.wire; !p.port.ArriveAtOnce(s) {
			p.port.Arrive(s)
		}
	}
}

// whoIsNext makes the devices' steps until it can begin a port's, or else gives the clock.
func (e *turns) whoIsNext() *sitter {
	for ok := true; ok && e.steps > 0; {
		if !e.Begin() {
			e.steps, ok = e.MoveOnWithin(e.until, e.steps)
			continue
		}
		e.steps--
		step := e.Current()
		if p := e.coroutines[step.Slot]; p != nil {
			return &p.sitter
		}
		e.End(e.Network().Step(step.Slot, step.At))
	}
	return &e.clock
}

// crash tells the actor whose step has panicked. Between steps, none is to blame.
func (e *turns) crash(reason any) {
	e.crashed = true
	if slot := e.Current().Slot; slot >= 0 && int(slot) < len(e.blame) {
		e.blame[slot](reason)
	} else {
		e.supervisor.crashes <- engine.NewCrash("the actors engine", reason)
	}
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
		if c.peer.unread == wireDepth { // a long cable holds more than a channel does
			c.peer.readWire()
		}
		c.peer.wire <- s
		c.peer.unread++
	}
	c.exact.WakeBy(c.Receiver, s.Due(c.Watched))
}

// Deliver makes it a fabric.HoldingCable.
func (c *channelCable) Deliver() { c.peer.readWire() }

func newTurns(c engine.Config) *turns {
	layout := fabric.NewLayout(c.Scenario)
	e := &turns{cables: make([]channelCable, layout.PortCount()), coroutines: make([]*coroutine, layout.Slots())}
	e.Build(c, e, stepCost)
	net := e.Network()
	e.blame = make([]func(any), layout.Slots())
	for i, end := range net.Ports {
		slots := [2]fabric.Slot{layout.Receiver(fabric.PortIndex(i)), layout.Transmitter(fabric.PortIndex(i))}
		p := &coroutine{turns: e, port: end.Port, wire: make(chan port.Signal, wireDepth), slots: slots}
		e.coroutines[slots[0]], e.coroutines[slots[1]] = p, p
	}
	for i := range e.cables {
		far := engine.FarEndOf(net, fabric.PortIndex(i))
		e.cables[i] = channelCable{far, &e.Exact, e.coroutines[far.Receiver]}
	}
	e.supervisor = startActors(c, net, func(s fabric.Slot) worker {
		if p := e.coroutines[s]; p != nil {
			return p
		}
		return device{e, s}
	})
	return e
}

func (e *turns) Cable(from fabric.PortIndex) port.Cable { return &e.cables[from] }

func (e *turns) Advance(until spw.Time) (next spw.Time, err error) {
	defer func() {
		if reason := recover(); reason != nil {
			e.crash(reason)
		}
		if e.crashed {
			next, err = e.Current().At, <-e.supervisor.crashes
		}
	}()
	e.Network().StreamUntil(until)
	e.until, e.steps = until, engine.BatchSteps
	if next := e.whoIsNext(); next != &e.clock {
		e.clock.passTo(next)
	}
	if e.crashed {
		return 0, nil
	}
	return e.Flush(until)
}

// Close ends each goroutine. One that ends wakes whoever has its first seat,
// which ends likewise, until the turn is back with the clock.
func (e *turns) Close() {
	e.closing = true
	for _, p := range e.coroutines {
		if p != nil && !p.ended {
			e.clock.passTo(&p.sitter)
		}
	}
	e.supervisor.stop()
}
