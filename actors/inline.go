package actors

import (
	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// inline calls every machine from its caller's goroutine.
type inline struct {
	exact
	cables []directCable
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
	c.exact.agenda.advance(c.receiver, s.Due(c.watched))
}

func newInline(c Config) *inline {
	e := &inline{}
	e.cables = make([]directCable, e.init(c).PortCount())
	e.net = fabric.Build(c.Blueprint, e)
	for i := range e.cables {
		e.cables[i] = directCable{farEndOf(e.net, i), &e.exact}
	}
	e.allowStreams(c)
	return e
}

func (e *inline) Cable(from fabric.PortIndex) port.Cable { return &e.cables[from] }

func (e *inline) Advance(until spw.Time) (next spw.Time, err error) {
	defer func() {
		if reason := recover(); reason != nil {
			err = newCrash("the inline engine", reason)
		}
	}()
	e.batch(until, e)
	return e.flush(), nil
}

func (e *inline) step(until spw.Time, steps int) bool {
	for steps > 0 {
		if e.begin() {
			e.end(e.net.Step(e.stepping, e.agenda.now))
			steps--
		} else if !e.agenda.moveOn(until) {
			return false
		}
	}
	return true
}

func (e *inline) emptyWires() bool { return true }

func (e *inline) Close() {}
