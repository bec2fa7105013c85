package actors

import (
	"iter"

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
	exact
	troupe  *troupe
	players []*player // by slot; a port's two slots share one
	cables  []channelCable
	crashed bool
}

// wireDepth is how many signals a wire's channel holds.
const wireDepth = 16

// player is the goroutine of one actor.
type player struct {
	net    *fabric.Network
	port   *port.Port // nil for a device
	wire   chan port.Signal
	step   entry // what to do this turn; the slot none only empties the wire
	resume func() (spw.Time, bool)
	end    func()
}

func (p *player) start(crashed func(any)) {
	p.resume, p.end = iter.Pull(func(yield func(spw.Time) bool) {
		defer func() {
			if reason := recover(); reason != nil {
				crashed(reason)
			}
		}()
		for yield(p.play()) {
			continue
		}
	})
}

func (p *player) stop() { p.end() }

func (p *player) play() spw.Time {
	for len(p.wire) > 0 {
		p.port.Arrive(<-p.wire)
	}
	if p.step.slot == none {
		return spw.Never
	}
	return p.net.Step(p.step.slot, p.step.at)
}

type channelCable struct {
	farEnd
	exact *exact
	peer  *player
}

func (c *channelCable) Carry(s port.Signal) {
	s.At += c.delay
	if len(c.peer.wire) == wireDepth { // a long cable holds more than a channel does
		c.peer.step.slot = none
		c.peer.resume()
	}
	c.peer.wire <- s
	c.exact.agenda.advance(c.receiver, s.Due(c.watched))
}

func newTurns(c Config) *turns {
	e := &turns{}
	layout := e.init(c)
	e.cables, e.players = make([]channelCable, layout.PortCount()), make([]*player, layout.Slots())
	e.net = fabric.Build(c.Blueprint, e)
	for id := range e.net.Devices {
		e.players[layout.Core(spw.DeviceID(id))] = &player{net: e.net}
	}
	for i, end := range e.net.Ports {
		p := &player{net: e.net, port: end.Port, wire: make(chan port.Signal, wireDepth)}
		e.players[layout.Receiver(fabric.PortIndex(i))], e.players[layout.Transmitter(fabric.PortIndex(i))] = p, p
	}
	for i := range e.cables {
		far := farEndOf(e.net, i)
		e.cables[i] = channelCable{far, &e.exact, e.players[far.receiver]}
	}
	e.allowStreams(c)
	e.troupe = startTroupe(c, e.net, func(s fabric.Slot) role { return e.players[s] })
	return e
}

func (e *turns) Cable(from fabric.PortIndex) port.Cable { return &e.cables[from] }

func (e *turns) Advance(until spw.Time) (spw.Time, error) {
	if e.batch(until, e); e.crashed {
		return e.agenda.now, <-e.troupe.crashes
	}
	return e.flush(), nil
}

func (e *turns) step(until spw.Time, steps int) bool {
	for steps > 0 && !e.crashed {
		if e.begin() {
			e.end(e.turn(e.players[e.stepping], entry{e.agenda.now, e.stepping}))
			steps--
		} else if !e.agenda.moveOn(until) {
			return false
		}
	}
	return !e.crashed
}

func (e *turns) turn(p *player, step entry) spw.Time {
	p.step = step
	wake, alive := p.resume()
	e.crashed = e.crashed || !alive
	return wake
}

func (e *turns) emptyWires() bool {
	for _, c := range e.cables {
		if len(c.peer.wire) > 0 && !e.crashed {
			e.turn(c.peer, entry{slot: none})
		}
	}
	return !e.crashed
}

func (e *turns) Close() { e.troupe.stop() }
