package deadlock

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/spw"
)

// watchdogs counts the ends of a chain's wires that are routers with a watchdog, and without one.
func (c *Checker) watchdogs(chain []spw.Endpoint) (with, without int) {
	for _, wire := range chain {
		a, _ := c.net.Attachment(wire)
		for _, d := range [...]spw.DeviceID{wire.Device, a.Peer.Device} {
			switch {
			case !c.net.Devices[d].Router:
			case c.net.Options[d].Watchdog > 0:
				with++
			default:
				without++
			}
		}
	}
	return with, without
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
