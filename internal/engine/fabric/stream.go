package fabric

import (
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// AllowStreams lets packets move without a step for each character, on an engine
// whose step costs so many of the inline engine's. It must have allowed shortcuts.
func (n *Network) AllowStreams(stepCost int) { n.streams = &port.Streams{StepCost: stepCost} }

// StreamUntil says how far the coming steps go.
func (n *Network) StreamUntil(until spw.Time) {
	if n.streams != nil {
		n.streams.Until = min(until, spw.Never/2) // so that no sum of times overflows
	}
}

// EndStreams leaves the machines as they are just before a time, by which no step is due.
func (n *Network) EndStreams(before spw.Time) {
	if n.streams != nil {
		n.streams.Flow(min(before, n.streams.Until+1))
	}
}

// Streamed is what the streams have done so far.
func (n *Network) Streamed() port.StreamWork {
	if n.streams == nil {
		return port.StreamWork{}
	}
	return n.streams.Work()
}

// stepAmongStreams is Step where packets may be streamed.
func (n *Network) stepAmongStreams(s Slot, now spw.Time) spw.Time {
	switch {
	case s < n.ports:
		return n.stepPort(PortIndex(s), true, now)
	case s >= n.ports+n.devices:
		return n.stepPort(PortIndex(s-n.ports-n.devices), false, now)
	}
	d := n.Devices[s-n.ports]
	if !n.streams.Has(d.id) {
		return d.Step(now)
	}
	n.streams.Begin(now)
	n.streams.Open(d.id)
	wake := d.Step(now)
	n.closeStreams(d, spw.Never)
	return wake
}

func (n *Network) stepPort(i PortIndex, receives bool, now spw.Time) (wake spw.Time) {
	p, id := n.stepped[i], n.Ports[i].End.Device
	if p == nil || p.Dead() { // neither touches a host that streams
		return n.Ports[i].step(receives, now)
	}
	joins := !p.Streaming() && n.streams.Wants(p, now)
	if !joins && !n.streams.Has(id) {
		return n.Ports[i].step(receives, now)
	}
	if receives {
		n.streams.BeginReceiver(now, p)
	} else {
		n.streams.Begin(now)
	}
	if joins {
		n.join(i)
	}
	switch {
	case !n.streams.Has(id):
		return n.Ports[i].step(receives, now)
	case receives:
		wake = n.streams.StepReceiver(p)
	default:
		wake = n.streams.StepTransmitter(p)
	}
	if n.streams.IsOpen() {
		n.closeStreams(n.Devices[id], n.time.Booked(n.Core(id)))
	}
	return wake
}

func (e *Endpoint) step(receiver bool, now spw.Time) spw.Time {
	if receiver {
		return e.Machine.StepReceiver(now)
	}
	return e.Machine.StepTransmitter(now)
}

func (n *Network) closeStreams(d *Device, coreDue spw.Time) {
	if d.streamHost() == nil {
		n.streams.Leave(d.id)
	}
	n.streams.Close(coreDue)
}

// join offers the link of the port whose step it is to the streams.
func (n *Network) join(i PortIndex) {
	near := &n.Ports[i]
	far := &n.Ports[near.Peer]
	hosts := [2]port.StreamHost{n.Devices[near.End.Device].streamHost(), n.Devices[far.End.Device].streamHost()}
	if hosts[0] == nil || hosts[1] == nil {
		return
	}
	n.deliver(i)
	if n.streams.Join([2]*port.Port{near.Port, far.Port}, hosts, near.Delay); near.Port.Streaming() {
		n.streams.Close(spw.Never)
	}
}

// streamHost is the device's core, unless it hangs or something must see each character.
// A foreign end gives its neighbour bits in its own steps, where that cannot catch up.
func (d *Device) streamHost() port.StreamHost {
	switch {
	case d.core == nil, d.facesForeign, d.hangs > 0, d.faults != nil && d.faults.CountsData(), d.Router != nil && d.Router.Accessed():
		return nil
	case d.Attached != nil:
		return d.Attached
	case d.Router != nil:
		return d.Router
	default:
		return d.Node
	}
}
