package fabric

import (
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// Stream moves packets from just after now, when every step is done, to before
// until or the first step that has more to do. It takes the time of each slot's
// next step, and returns the first instant that it has left alone.
func (n *Network) Stream(now, until spw.Time, booked []spw.Time) spw.Time {
	if n.streams.Reach == nil {
		n.streams.Reach = n.reach
	}
	n.streams.Begin(now)
	for _, at := range booked[n.Core(0):n.Transmitter(0)] {
		until = min(until, at)
	}
	receivers, transmitters := booked[:n.ports], booked[n.Transmitter(0):]
	for i, at := range receivers {
		if at = min(at, transmitters[i]); at < until && !n.join(&n.Ports[i]) {
			until = at
		}
	}
	return n.streams.Flow(until)
}

// Streamed is what Stream has done so far.
func (n *Network) Streamed() port.StreamWork { return n.streams.Work() }

// join offers a port's link to the streams, and reports whether they have it.
func (n *Network) join(near *Endpoint) bool {
	if near.Port == nil || !near.Port.Running() {
		return false
	}
	if far := &n.Ports[near.Peer]; !near.Port.Streaming() {
		hosts := [2]port.StreamHost{n.Devices[near.End.Device].streamHost(), n.Devices[far.End.Device].streamHost()}
		if hosts[0] != nil && hosts[1] != nil {
			n.streams.Join([2]*port.Port{near.Port, far.Port}, hosts, near.Delay)
		}
	}
	return near.Port.Streaming()
}

func (n *Network) reach(end spw.Endpoint) {
	a, _ := n.scenario.Attachment(end)
	n.join(&n.Ports[n.ends[a.Link][a.Side]])
}

// streamHost is the device's core, unless it hangs or something must see each character.
func (d *Device) streamHost() port.StreamHost {
	switch {
	case d.core == nil, d.hangs > 0, d.faults != nil && d.faults.CountsData():
		return nil
	case d.Attached != nil:
		return d.Attached
	case d.Router != nil:
		return d.Router
	default:
		return d.Node
	}
}
