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
	Dropped, Unsent int64
	WhyUnsent       string      // and what may help, once the run is judged
	Bytes           spw.Size    // of cargo received whole, or of data that RMAP transferred
	First, Last     spw.Time    // the first send, and the last arrival of such bytes
	EndToEnd        stats.Spans // from when each packet was due, with those that still wait

	Replies Counts
	// TimedOut counts the commands that their initiator gave up on, and LateReplies
	// those of them whose reply came after all.
	TimedOut, LateReplies int64
	Statuses              map[rmap.Status]int64 // as the target found them
	// Retried counts the tries after a command's first. Ended counts the commands
	// that are over, Failed those of them that were refused or given up on, and
	// Answered those that had a reply, in time or not.
	Retried, Ended, Failed, Answered int64
	LongestRoundTrip                 spw.Time // from when a command was due, with those that still wait

	flow *flow
}

// Due counts the packets that the flow had to send.
func (t *FlowTally) Due() int64 { return t.Sent - t.Retried + t.Dropped + t.Unsent }

// Losses is what max_lost bounds.
func (t *FlowTally) Losses() int64 { return t.Lost + t.Errored + t.Dropped }

// stream is the packets of a flow, or their replies, with the open ones in the
// order sent.
type stream struct {
	*Counts
	flow            *flow
	from, to        spw.DeviceID
	oldest, newest  *packet
	open, overtaken int
	receivers       map[spw.DeviceID]bool // made when a copy first arrives elsewhere
	stages          int                   // of the routes, that receivers covers
	latestBy        map[ports]spw.Time    // with failover, the start of the latest to arrive from each port
	way             []spw.Endpoint        // the outputs of the last to arrive, if a story may need them
}

type flow struct {
	FlowTally
	net           *network.State
	spec          *model.Flow
	out, back     stream
	timedOutTo    spw.Time       // the start of the latest command that timed out
	port          spw.PortNumber // that its last packet left by
	next, waiting spw.Event      // its PacketDue until the packet starts, and its PacketsLeftWaiting
	command       *command       // that awaits a reply or a retry
	commandEnded  spw.Time
	givenUp       int64 // commands of which no try started

	bounds  model.FlowBounds
	bounded bool
	record
}

// Flows lists the tallies in the order of the scenario's traffic.
func (c *Checker) Flows() []*FlowTally {
	all := make([]*FlowTally, len(c.flows))
	for i := range all {
		all[i] = &c.flows[i].FlowTally
	}
	return all
}

func (f *flow) noun() string {
	if f.spec.RMAP != nil {
		return "command"
	}
	return "packet"
}

func (c *Checker) streams() iter.Seq[*stream] {
	return func(yield func(*stream) bool) {
		for i := range c.flows {
			if !yield(&c.flows[i].out) || !yield(&c.flows[i].back) {
				return
			}
		}
	}
}
