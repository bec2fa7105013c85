package fabric

import (
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// Stream moves runs of data characters from just after now, when every step is
// done, to before until or the first other step. It takes the time of each
// slot's next step, and returns the first instant that it has left alone.
func (n *Network) Stream(now, until spw.Time, booked []spw.Time) spw.Time {
	n.streams.Begin(now)
	for i := range n.Ports {
		near, index := &n.Ports[i], PortIndex(i)
		if far := &n.Ports[near.Peer]; index < near.Peer {
			hosts := [2]port.StreamHost{n.Devices[near.End.Device].streamHost(), n.Devices[far.End.Device].streamHost()}
			if hosts[0] != nil && hosts[1] != nil {
				n.streams.Join([2]*port.Port{near.Port, far.Port}, hosts, near.Delay)
			}
		}
		if near.Port == nil || !near.Port.Streaming() {
			until = min(until, booked[n.Receiver(index)], booked[n.Transmitter(index)])
		}
	}
	for d := range n.Devices {
		until = min(until, booked[n.Core(spw.DeviceID(d))])
	}
	return n.streams.Flow(until)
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
