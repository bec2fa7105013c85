package nodecore

import "github.com/spwemu/spwemu/internal/spw"

// beforeEnd is a time, or Never if the run ends first.
func (n *Node) beforeEnd(t spw.Time) spw.Time {
	if t < n.setup.End {
		return t
	}
	return spw.Never
}

// EndAt brings the end of the run forward to a time that is still to come.
func (n *Node) EndAt(t spw.Time) {
	n.setup.End = t
	for i := range n.sources {
		for j := range n.sources[i].Schedules {
			n.sources[i].Schedules[j].EndAt(t)
		}
	}
	for i := range n.flows {
		n.flows[i].Schedule.EndAt(t)
		n.reschedule(&n.flows[i])
	}
}
