package nodecore

import (
	"github.com/spwemu/spwemu/internal/protocol/isr"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// controller is an ISR and the links assigned to it: all of the node's, or one
// (Spec 2.2r, 2.2s).
type controller struct {
	ports      []*port.Port
	mark       controllerSet               // the set that holds only this controller
	treatments [spw.Reserved + 1]treatment // by kind of code
	noISR      bool                        // of a Rev.1 node, whose host uses only the timers
	isr        isr.Register
}

// controllerSet has bit N for a node's controller N.
type controllerSet uint32

func newControllers(s Setup) []controller {
	all := []controller{{ports: s.Ports, mark: 1}}
	if s.PerLinkISR && len(s.Ports) > 0 {
		all = make([]controller, len(s.Ports))
		for i := range all {
			all[i].ports, all[i].mark = s.Ports[i:i+1], 1<<i
		}
	}
	for i := range all {
		all[i].isr.Init(s.Device, s.IDs, s.Log, s.Alarm)
	}
	return all
}

func (n *Node) controllerOf(p *port.Port) *controller {
	for i := 1; i < len(n.controllers); i++ {
		if n.controllers[i].ports[0] == p {
			return &n.controllers[i]
		}
	}
	return &n.controllers[0]
}

// linkRefusal is why no link of the controller would take the code. Of several
// reasons it gives the one nearest to success.
func (c *controller) linkRefusal(code spw.Code) spw.Refusal {
	why := spw.NotPermitted
	if len(c.ports) == 0 {
		why = spw.LinkDown
	}
	for _, p := range c.ports {
		r := p.Refusal(code.Kind(), code)
		if r == spw.NotRefused {
			return r
		}
		why = max(why, r)
	}
	return why
}

// refusal is why the controller would ignore its host's request for this code
// (Spec 2.3.2a, 2.3.3d).
func (c *controller) refusal(now spw.Time, code spw.Code) spw.Refusal {
	switch why := c.linkRefusal(code); {
	case why != spw.NotRefused:
		return why
	case !c.isr.Fits(code) && !c.noISR:
		return spw.ISRBusy
	case now < c.isr.GuardedUntil(code.ID()):
		return spw.TooSoon
	default:
		return spw.NotRefused
	}
}

// send puts a code on each link that may send it.
func (c *controller) send(now spw.Time, code spw.Code, origin spw.Origin) spw.PortSet {
	return port.Flood(now, now, c.ports, port.Queued{Code: code, Lane: code.Kind(), Origin: origin})
}

// issue changes the bit for a request that was not refused, and sends the code.
func (c *controller) issue(now spw.Time, code spw.Code, origin spw.Origin) {
	if c.noISR {
		c.send(now, code, origin)
		if code.Kind() == spw.Interrupt {
			c.isr.StartTimer(now, code.ID())
		}
		return
	}
	c.isr.Claim(now, code)
	c.isr.Commit(now, 0, code, origin, c.send(now, code, origin))
}
