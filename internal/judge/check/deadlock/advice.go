package deadlock

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// watchdogs counts the ends of a chain's wires that are routers with a watchdog, and without one.
// Those of Rev.1 are left out, since theirs spills no header that waits (5.6.8.12c).
func (c *Checker) watchdogs(chain []spw.Endpoint) (with, without int) {
	for _, wire := range chain {
		a, _ := c.net.Attachment(wire)
		for _, d := range [...]spw.DeviceID{wire.Device, a.Peer.Device} {
			switch {
			case !c.spillsHeaders(d):
			case c.net.Options[d].Watchdog > 0:
				with++
			default:
				without++
			}
		}
	}
	return with, without
}

func (c *Checker) spillsHeaders(d spw.DeviceID) bool {
	return c.net.Devices[d].Router && c.net.Options[d].Standard != config.Rev1
}

// hintOnCycle says what would break a cycle of waits, or have kept it from closing.
func (c *Checker) hintOnCycle(chain []spw.Endpoint) string {
	hint, cycle, rev1 := "spwemu analyze finds cycles in the routes", "one", false
	for _, wire := range chain {
		a, _ := c.net.Attachment(wire)
		if c.conditionOf(a.Link) == linkChoked {
			hint, cycle = "a link does not start until each end has room for an FCT", "such a wait"
		}
		rev1 = rev1 || c.net.Devices[a.Peer.Device].Router && !c.spillsHeaders(a.Peer.Device)
	}
	switch with, without := c.watchdogs(chain); {
	case with == 0 && without > 0:
		return hint + ", and a router's watchdog breaks " + cycle
	case with == 0 && rev1:
		return hint + "; under rev1, no watchdog spills a header that waits (Rev.1 5.6.8.12c)"
	default:
		return hint
	}
}

// WhyHeld says what a node's ports are left waiting for, or nothing if they are free.
func (c *Checker) WhyHeld(node spw.DeviceID) (why string) {
	if c.net.Hung(node) {
		return "it was hung"
	}
	for _, port := range c.portsOf(node) {
		if !c.has(spw.OutputLeftWaiting, port) {
			continue
		}
		end := c.chainEnd(side{port, false})
		switch end.how {
		case inCycle:
			why = "its link was held by a deadlock"
		case atStalledNode:
			why = fmt.Sprintf("its link was held by a packet that waits for %s to read", c.net.Name(end.at.Device))
		case atHungDevice:
			why = fmt.Sprintf("its packets wait for %s, which is hung", c.net.Name(end.at.Device))
		case atDeadLink:
			a, _ := c.net.Attachment(end.at.Endpoint)
			why = fmt.Sprintf("its packets wait for link %s, which is down%s", c.net.LinkName(a.Link), c.net.Outage(end.at.Device, a.Peer.Device))
		default:
			continue
		}
		if end.spillable {
			why += "; a router's watchdog would spill a packet that has stopped"
		}
		break
	}
	return why
}

func (c *Checker) portsOf(d spw.DeviceID) (ports []spw.Endpoint) {
	for _, a := range c.net.Devices[d].Ports {
		ports = append(ports, c.net.Links[a.Link].Ends[a.Side])
	}
	return ports
}
