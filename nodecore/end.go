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
		f := &n.flows[i]
		f.Schedule.EndAt(t)
		f.reschedule()
		if f.queued {
			n.expectTurn(f)
		}
	}
}

// BusyUntil is when the host is done with the byte that it is reading, and has
// its last reply ready. Packets may move again then, however long none has.
func (n *Node) BusyUntil() spw.Time { return max(n.drain.freeAt, n.lastReplyReady) }
