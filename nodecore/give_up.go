package nodecore

import "github.com/spwemu/spwemu/internal/spw"

// A command that is stuck in a port keeps all later ones from starting. Were only
// started tries timed, a hung router would so end the failures that reveal it.

// leastPortWait keeps a tiny timeout from making tries faster than a link could carry them.
const leastPortWait = spw.Microsecond

// givesUpAt is when the flow's next try will have waited too long for its port.
func (f *flow) givesUpAt() spw.Time {
	ready := f.waitsFrom
	if !f.again {
		due := f.backlog.oldest()
		if !f.queued {
			due = min(due, f.Schedule.DueFrom(0))
		}
		ready = max(ready, due)
	}
	return ready.Plus(max(f.Timeout, leastPortWait))
}

// giveUp ends a try that has not started.
func (n *Node) giveUp(now spw.Time, f *flow) {
	if !f.again {
		if f.endASAP(now) {
			return
		}
		f.makeCurrent(now, n.takeOldest(now, f))
	}
	retry := f.current.retries < f.Retries
	n.record(now, spw.NewCommandNotStarted(f.Index, f.current.due, retry))
	if !retry && !f.current.started {
		f.unsent++
	}
	way := f.current.firstWay
	if f.way != nil {
		way = f.way.placeInFlow
	}
	n.endTry(now, f, way, retry)
}

// restartWaits has no try count the time until now as a wait for its port.
func (n *Node) restartWaits(now spw.Time) {
	for i := range n.flows {
		n.flows[i].waitsFrom = now
		n.flows[i].reschedule()
	}
}
