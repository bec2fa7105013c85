package fabric

import (
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// ExactTime is what an engine that steps in the order of time offers its machines.
type ExactTime interface {
	// Pending is the first instant whose transmitters have yet to step.
	Pending() spw.Time
	// Booked is the next step of a slot that is not stepping.
	Booked(s Slot) spw.Time
	// Retries is the alarm for the calls of Retry that a receiver's port asks for.
	Retries(receiver Slot) spw.Alarm
}

// AllowShortcuts lets ports send codes ahead, and compute a dead link's retries.
func (n *Network) AllowShortcuts(t ExactTime) {
	n.time = t
	codesOnly := &port.CodesOnly{Pending: t.Pending}
	for i := range n.Ports {
		near, index := &n.Ports[i], PortIndex(i)
		far := &n.Ports[near.Peer]
		if near.Port == nil {
			continue
		}
		codesOnly.Join(near.Port, far.Port != nil && !far.Watched)
		if far.Port != nil && index < near.Peer {
			port.Pair([2]port.LinkEnd{near.linkEnd(t.Retries(n.Receiver(index))), far.linkEnd(t.Retries(n.Receiver(near.Peer)))}, near.Delay)
		}
	}
}

func (e *Endpoint) linkEnd(retries spw.Alarm) port.LinkEnd {
	return port.LinkEnd{Port: e.Port, Watched: e.Watched, CutUntil: e.cutUntil, Retries: retries}
}

func (e *Endpoint) cutUntil() spw.Time {
	if e.wire == nil { // a served run may yet gain one
		return 0
	}
	return e.wire.CutUntil()
}

// Retry makes the move that a dead link's end has asked for, and returns the time of its next.
func (n *Network) Retry(receiver Slot, at spw.Time) spw.Time { return n.stepped[receiver].Retry(at) }
