// Package fabric builds a scenario's machines and plugs them into an engine.
// It imports the machines, model, timing and routing, and knows no engine.
//
// It is the emulator's inside and not for import.
package fabric

import (
	"slices"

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
	Foreign  ForeignDevices // which must have passed their Check
	// Arrivals, if not nil, is told of each code that a port lets in. It needs an exact engine.
	Arrivals func(Arrival)

	roles     trafficRoles
	reactions reactionRoles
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
	streams *port.Streams // nil unless they are allowed
	time    ExactTime     // nil unless shortcuts are
	foreign []Foreign     // in the order of their devices

	scenario    *model.Scenario
	harness     Harness
	ends        [][2]PortIndex // by link
	streamNames map[string]int // how many faults have drawn each name for a random stream
}

// Endpoint is a port and the facts of its link.
type Endpoint struct {
	Machine End
	// Port is the Machine, for direct calls, or nil on a foreign device.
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
	b.roles, b.reactions = newTrafficRoles(sc, b.Routes), newReactionRoles(sc, b.Foreign)
	n := &Network{Layout: NewLayout(sc), scenario: sc, harness: h}
	n.Ports = make([]Endpoint, 0, n.ports)
	n.ends = make([][2]PortIndex, len(sc.Links))
	for id := range sc.Devices {
		n.addDevice(&b, spw.DeviceID(id))
	}
	for _, e := range n.ends {
		a, b := &n.Ports[e[0]], &n.Ports[e[1]]
		a.Peer, b.Peer = e[1], e[0]
		if a.Port == nil || b.Port == nil {
			n.Devices[a.End.Device].facesForeign, n.Devices[b.End.Device].facesForeign = true, true
		}
	}
	for i := range spw.ChangeIndex(len(sc.Changes)) {
		if d := n.Devices[sc.Changes[i].Device]; sc.Changes[i].When == nil {
			d.changes = append(d.changes, i)
		}
	}
	for i := range sc.Faults {
		n.plant(i)
	}
	for _, d := range n.Devices {
		if d.core != nil {
			d.apply(0)
		}
	}
	return n
}

// addDevice makes a device and the ends of its links.
func (n *Network) addDevice(b *Blueprint, id spw.DeviceID) {
	sc, h, foreign, first := b.Scenario, n.harness, b.Foreign[id], len(n.Ports)
	for _, a := range sc.Devices[id].Ports {
		index, link := PortIndex(len(n.Ports)), &sc.Links[a.Link]
		n.ends[a.Link][a.Side] = index
		w := port.Wiring{
			End: link.Ends[a.Side], Rate: link.Rates[a.Side], Out: h.Cable(index), Log: h.Log(id),
			Receiver: h.Alarm(n.Receiver(index)), Transmitter: h.Alarm(n.Transmitter(index)), Slow: b.Slow, Scheme: sc.Signalling,
			Timers: sc.TimersAt(link.Ends[a.Side]),
		}
		e := Endpoint{End: w.End, Delay: link.Delay}
		if foreign == nil {
			e.Port = port.New(w)
			e.Machine = e.Port
		} else {
			e.Machine = foreign.Connect(w)
			w.Receiver.WakeBy(0)
			w.Transmitter.WakeBy(0)
		}
		n.Ports, n.stepped = append(n.Ports, e), append(n.stepped, e.Port)
	}
	alarm := h.Alarm(n.Core(id))
	alarm.WakeBy(0)
	if foreign == nil {
		n.Devices = append(n.Devices, newDevice(b, id, slices.Clone(n.stepped[first:]), h.Log(id), alarm))
		return
	}
	n.Devices, n.foreign = append(n.Devices, &Device{machine: foreign, blueprint: b, id: id}), append(n.foreign, foreign)
}

// Step runs one slot's machine, and returns when it is next needed.
func (n *Network) Step(s Slot, now spw.Time) spw.Time {
	switch {
	case n.streams != nil && !n.streams.Rests():
		return n.stepAmongStreams(s, now)
	case s < n.ports:
		if p := n.stepped[s]; p != nil {
			return p.StepReceiver(now)
		}
		return n.Ports[s].Machine.StepReceiver(now)
	case s < n.ports+n.devices:
		return n.Devices[s-n.ports].Step(now)
	default:
		index := s - n.ports - n.devices
		if p := n.stepped[index]; p != nil {
			return p.StepTransmitter(now)
		}
		return n.Ports[index].Machine.StepTransmitter(now)
	}
}

// Finish has every machine report what it is left holding.
func (n *Network) Finish(now spw.Time) {
	for _, d := range n.Devices {
		d.machine.Finish(now)
		for _, p := range d.ports {
			p.Finish(now)
		}
	}
}
