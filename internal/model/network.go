package model

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// Network is devices and the links between them.
type Network struct {
	Devices []Device // indexed by spw.DeviceID
	Links   []Link   // indexed by LinkID
}

// Device is a router or a node.
type Device struct {
	Name    string
	Router  bool
	Delay   spw.Time    // of a router
	Address spw.Address // of a node; 0 when the logical addresses ran out
	Options config.Options
	Outside *config.Outside // of an attached node
	Ports   []Attachment    // in ascending order of port number
}

// Attachment is a port that has a link.
type Attachment struct {
	Port spw.PortNumber
	Link LinkID
	Side int // this port is the link's Ends[Side]
	Peer spw.Endpoint
}

// LinkID is a link's place in its network's list of links.
type LinkID int32

// Link is a cable: two wires, one in each direction.
type Link struct {
	Ends  [2]spw.Endpoint
	Rates [2]spw.Rate // Rates[i] is what Ends[i] sends at, in Run
	Delay spw.Time
}

// Name is the name of a device.
func (n *Network) Name(d spw.DeviceID) string { return n.Devices[d].Name }

// Attachment finds what is plugged into a port.
func (n *Network) Attachment(e spw.Endpoint) (Attachment, bool) {
	ports := n.Devices[e.Device].Ports
	for i := min(int(e.Port), len(ports)) - 1; i >= 0; i-- { // port N is the Nth, unless numbers are left out
		if ports[i].Port == e.Port {
			return ports[i], true
		}
	}
	return Attachment{}, false
}

// LinkName is "a -- b", with port numbers where parallel links need them.
func (n *Network) LinkName(id LinkID) string {
	ends := n.Links[id].Ends
	return n.join(ends[0], " -- ", ends[1])
}

// WireName is "a -> b" for the wire that ends at a port.
func (n *Network) WireName(receiver spw.Endpoint) string {
	a, _ := n.Attachment(receiver)
	return n.join(a.Peer, " -> ", receiver)
}

func (n *Network) join(a spw.Endpoint, by string, b spw.Endpoint) string {
	parallel := 0
	for _, at := range n.Devices[a.Device].Ports {
		if at.Peer.Device == b.Device {
			parallel++
		}
	}
	if parallel > 1 {
		return fmt.Sprintf("%s.%d%s%s.%d", n.Name(a.Device), a.Port, by, n.Name(b.Device), b.Port)
	}
	return n.Name(a.Device) + by + n.Name(b.Device)
}

// FaultPlace names the link, wire or device that a fault strikes.
func (n *Network) FaultPlace(f *Fault) string {
	switch {
	case !f.Kind.OnWire():
		return n.Name(f.Device)
	case len(f.Wires) == 1:
		return n.WireName(f.Wires[0])
	default:
		a, _ := n.Attachment(f.Wires[0])
		return n.LinkName(a.Link)
	}
}
