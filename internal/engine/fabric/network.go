// Package fabric builds a scenario's machines and plugs them into an engine.
// It imports the machines, model, timing and routing, and knows no engine.
//
// It is the emulator's inside and not for import.
package fabric

import (
	"github.com/spwemu/spwemu/faults"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// Blueprint is what a network is built from.
type Blueprint struct {
	Scenario *model.Scenario
	Plan     *timing.Plan
	Routes   *Routes // may be nil if the scenario has no traffic
	Slow     port.Slow

	roles trafficRoles
}

// Harness is what an engine gives the machines.
type Harness interface {
	Alarm(s Slot) spw.Alarm
	// Cable is the outgoing wire of a port. Nothing is sent during Build.
	Cable(from PortIndex) port.Cable
	Log(d spw.DeviceID) *spw.Log
}

// Network is the machines of one run, at time zero.
type Network struct {
	Layout
	Ports   []Endpoint // by PortIndex
	Devices []*Device  // by DeviceID

	// stepped repeats Ports[i].Port, so that a large network's steps read less memory.
	stepped []*port.Port
	streams port.Streams

	scenario *model.Scenario
	harness  Harness
	ends     [][2]PortIndex // by link
	twins    map[string]int // of faults that would share a random stream
}

// Endpoint is a port and the facts of its link.
type Endpoint struct {
	Port  *port.Port
	End   spw.Endpoint
	Peer  PortIndex
	Delay spw.Time
	// Watched says that a fault counts the symbols that arrive here.
	Watched bool
	wire    *faults.Wire
	planted []*faults.Planted
}

// Build makes the machines and switches them on.
func Build(b Blueprint, h Harness) *Network {
	sc := b.Scenario
	if b.Routes == nil {
		b.Routes = defaultRoutes(sc)
	}
	b.roles = newTrafficRoles(sc, b.Routes)
	n := &Network{Layout: NewLayout(sc), scenario: sc, harness: h}
	n.Ports = make([]Endpoint, 0, n.ports)
	ends := make([][2]PortIndex, len(sc.Links))
	for id, d := range sc.Devices {
		ports := make([]*port.Port, len(d.Ports))
		first := PortIndex(len(n.Ports))
		for i, a := range d.Ports {
			index, link := first+PortIndex(i), sc.Links[a.Link]
			ends[a.Link][a.Side] = index
			ports[i] = port.New(port.Wiring{
				End: link.Ends[a.Side], Rate: link.Rates[a.Side], Out: h.Cable(index), Log: h.Log(spw.DeviceID(id)),
				Receiver: h.Alarm(n.Receiver(index)), Transmitter: h.Alarm(n.Transmitter(index)), Slow: b.Slow, Scheme: sc.Signalling,
			})
			n.Ports = append(n.Ports, Endpoint{Port: ports[i], End: link.Ends[a.Side], Delay: link.Delay})
		}
		n.stepped = append(n.stepped, ports...)
		n.Devices = append(n.Devices, newDevice(&b, spw.DeviceID(id), ports, h.Log(spw.DeviceID(id)), h.Alarm(n.Core(spw.DeviceID(id)))))
	}
	for _, e := range ends {
		n.Ports[e[0]].Peer, n.Ports[e[1]].Peer = e[1], e[0]
	}
	for i, c := range sc.Changes {
		n.Devices[c.Device].changes = append(n.Devices[c.Device].changes, i)
	}
	n.ends = ends
	for i := range sc.Faults {
		n.plant(i)
	}
	for _, d := range n.Devices {
		d.apply(0)
	}
	return n
}

// Step runs one slot's machine, and returns when it is next needed.
func (n *Network) Step(s Slot, now spw.Time) spw.Time {
	switch {
	case s < n.ports:
		return n.stepped[s].StepReceiver(now)
	case s < n.ports+n.devices:
		return n.Devices[s-n.ports].Step(now)
	default:
		return n.stepped[s-n.ports-n.devices].StepTransmitter(now)
	}
}

// Finish has every machine report what it is left holding.
func (n *Network) Finish(now spw.Time) {
	for _, d := range n.Devices {
		d.core.Finish(now)
		for _, p := range d.ports {
			p.Finish(now)
		}
	}
}
