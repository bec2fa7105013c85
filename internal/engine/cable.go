package engine

import (
	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// FarEnd is what a cable knows of where it leads.
type FarEnd struct {
	Receiver fabric.Slot
	Watched  bool
	Delay    spw.Time
	Port     *port.Port // nil on a foreign device
	Machine  fabric.End
}

// FarEndOf describes the peer of a port.
func FarEndOf(net *fabric.Network, from fabric.PortIndex) FarEnd {
	peer := net.Ports[from].Peer
	far := &net.Ports[peer]
	return FarEnd{Receiver: net.Receiver(peer), Watched: far.Watched, Delay: far.Delay, Port: far.Port, Machine: far.Machine}
}

// directCable calls the far end.
type directCable struct {
	exact *Exact
	FarEnd
}

func (c *directCable) Carry(s port.Signal) {
	s.At += c.Delay
	if c.Port != nil && c.Port.ArriveAtOnce(s) {
		c.exact.agenda.advance(c.Receiver, s.Due(false))
	} else {
		c.carryAny(s)
	}
}

func (c *directCable) carryAny(s port.Signal) {
	c.Machine.Arrive(s)
	c.exact.agenda.advance(c.Receiver, s.Due(c.Watched))
}

// Facing is the port at the far end, for a foreign device that gives it single bits.
func (f *FarEnd) Facing() *port.Port { return f.Port }
