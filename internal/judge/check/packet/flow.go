package packet

import (
	"iter"

	"github.com/spwemu/spwemu/internal/judge/check/network"
	"github.com/spwemu/spwemu/internal/judge/stats"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/spw"
)

// Counts is what became of the packets that went one way. Once a run is judged,
// Sent is Received, Errored and Lost together.
type Counts struct {
	Sent, Received int64
	Errored        int64 // arrived with EEP, or with the wrong cargo
	Lost           int64
	// Of those, the ones that a watchdog spilled, that were left waiting, and
	// that arrived after a later one.
	Spilled, Stuck, Reordered int64
	Latency                   stats.Spans // from the start of the packet or, for a reply, of its command
}

// FlowTally is what became of one flow.
type FlowTally struct {
	Counts
	Unsent      int64
	WhyUnsent   string   // and what may help, once the run is judged
	Bytes       spw.Size // of cargo received whole, or of data that RMAP transferred
	First, Last spw.Time // the first send, and the last arrival of such bytes

	Replies Counts
	// TimedOut counts the commands that their initiator gave up on, and LateReplies
	// those of them whose reply came after all.
	TimedOut, LateReplies int64
	Statuses              map[rmap.Status]int64 // as the target found them
}

// stream is the packets of a flow, or their replies, with the open ones in the
// order sent.
type stream struct {
	*Counts
	flow            *flow
	from, to        spw.DeviceID
	oldest, newest  *packet
	open, overtaken int
	receivers       map[spw.DeviceID]bool // made when a copy first arrives elsewhere
}

type flow struct {
	FlowTally
	net        *network.State
	spec       *model.Flow
	out, back  stream
	timedOutTo spw.Time // the start of the latest command that timed out
}

// Flows lists the tallies in the order of the scenario's traffic.
func (c *Checker) Flows() []*FlowTally {
	all := make([]*FlowTally, len(c.flows))
	for i := range all {
		all[i] = &c.flows[i].FlowTally
	}
	return all
}

func (f *flow) carried(now spw.Time) { f.Bytes, f.Last = f.Bytes+f.spec.Size, now }

func (c *Checker) streams() iter.Seq[*stream] {
	return func(yield func(*stream) bool) {
		for i := range c.flows {
			if !yield(&c.flows[i].out) || !yield(&c.flows[i].back) {
				return
			}
		}
	}
}
