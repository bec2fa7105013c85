package fabric

import "github.com/spwemu/spwemu/internal/spw"

// PacketsStopBy is the time after which, if no N-Char is sent and no fault or
// change comes first, none ever will be.
func (n *Network) PacketsStopBy() (until spw.Time) {
	// Time for an N-Char to cross the slowest link behind every code, and for
	// its credit to come back.
	const crossing = 500 * spw.Microsecond
	for i := range n.Ports {
		e := &n.Ports[i]
		far := &n.scenario.Devices[n.Ports[e.Peer].End.Device]
		until = max(until, e.Machine.Moved()+crossing+2*e.Delay+2*far.Delay)
	}
	for _, d := range n.Devices {
		if d.Router != nil {
			until = max(until, d.Router.SpillsBy().Plus(crossing))
		}
		if d.Node != nil {
			until = max(until, d.Node.BusyUntil().Plus(crossing))
		}
	}
	return until
}
