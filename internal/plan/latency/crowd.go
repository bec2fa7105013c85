package latency

import (
	"math"

	"github.com/spwemu/spwemu/internal/protocol/packet"
	"github.com/spwemu/spwemu/internal/spw"
)

// hopefulPasses is how often settle tries a smaller crowd than a flow could ever have.
const hopefulPasses = 4

// settle bounds the flows, and with them how many packets each has under way. It
// assumes one, and more wherever the bounds do not bear that out. What then stands
// is sound: up to the first moment at which a crowd grew larger, the bounds would
// hold, and they rule that moment out.
func (n *network) settle() {
	for i := range n.flows {
		f := &n.flows[i]
		f.total, f.due = n.mostPackets(f), n.arrivalsOf(f)
		f.crowd = max(1, f.crowd)
	}
	for pass, settled := 0, false; !settled; pass++ {
		n.solve()
		n.boundBusyTimes()
		n.boundFlows()
		settled = true
		for i := range n.flows {
			f := &n.flows[i]
			if need := n.crowdOf(f, pass < hopefulPasses); need > f.crowd {
				f.crowd, settled = need, false
			}
		}
		settled = !n.refuse() && settled
	}
}

// mostPackets is how many a flow may send in the run.
func (n *network) mostPackets(f *flow) float64 {
	if !f.OnInterrupt.Empty() || f.OnTimeCode != 0 {
		return math.Inf(1)
	}
	return mostTurns(&f.Schedule, n.Duration) * float64(1+f.Retries)
}

// crowdOf is the most packets of a flow that are under way or unanswered at once.
// A command is followed before its reply only once it has timed out.
func (n *network) crowdOf(f *flow, hopeful bool) float64 {
	most := f.total
	if f.busy.known() { // which no crowd lengthens
		most = f.dueWithin(f.busy.ps)
	}
	if f.AwaitsReplies() && f.timeout > 0 {
		open := float64(n.Duration)
		if hopeful && f.answered.known() {
			open = min(open, f.answered.ps)
		}
		return min(most, 1+math.Floor(open/float64(f.timeout)))
	}
	if hopeful && f.queued.known() {
		return 1
	}
	return most
}

// refuse marks the RMAP targets that may owe so many replies that they stop
// reading, and reports whether it found a new one.
func (n *network) refuse() (found bool) {
	owed := map[spw.DeviceID]float64{}
	for i := range n.flows {
		if f := &n.flows[i]; len(f.replies) > 0 {
			owed[f.To] += f.crowd
		}
	}
	for _, w := range n.wires {
		if w.ends && owed[w.to.Device] >= packet.MaxReplies && w.refuses.known() {
			found = true
			w.refuses = unbounded("%s may come to owe %d RMAP replies, and then stops reading; a longer timeout keeps commands from piling up", n.name(w.to.Device), packet.MaxReplies)
		}
	}
	return found
}
