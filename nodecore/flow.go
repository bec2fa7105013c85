package nodecore

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/protocol/packet"
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/spw"
)

// Flow makes a node a sender of packets.
type Flow struct {
	Index       int // in the scenario's traffic, for events
	Port        spw.PortNumber
	Header      []byte // up to the cargo, or to an RMAP command's target address
	Size        spw.Size
	Schedule    config.Cursor
	OnInterrupt spw.IDSet
	OnTimeCode  spw.TimeValueSet
	Until       spw.Time // no packet is due from then on; 0 is no limit

	// MaxSize, if it is above Size, has each packet's size drawn from SizeSeed.
	MaxSize  spw.Size
	SizeSeed uint64

	// Failover sends by the first port that is in Run: Port, or that of a spare.
	Failover bool
	Spares   []packet.Way

	// Of a flow of RMAP commands.
	Command *rmap.Header
	Data    []byte   // to write in place of generated cargo
	Timeout spw.Time // from the start of a command that wants a reply; more than 0
	Retries int
	// GivesUp has a try wait no longer than Timeout for its port, either.
	GivesUp bool
}

// flow stores no packets, only when they were due. Those that wait for its port
// are its backlog and the turns that its schedule has not yet taken.
//
// Whatever changes its earliestStart must be followed by reschedule.
type flow struct {
	Flow
	placeInNode int
	ways        []way
	way         *way // that its next packet takes; nil while failover finds none

	queued   bool // its schedule's turns pass through the node's queue
	backlog  backlog
	numbered int64 // packets that have been given a size
	unsent   int64

	current duePacket // the one that was taken last
	again   bool      // which is to start once more: it timed out, or was withdrawn
	open    openCommand

	waitsFrom spw.Time // when its last try ended
	deadlines timeTree // of its node
}

// way is a flow's way with its place among the flows of its terminal.
type way struct {
	packet.Way
	placeInFlow, placeInTerminal int
	terminal                     *terminal
}

func newFlow(f Flow, placeInNode int) flow {
	ways := []way{{Way: packet.Way{Port: f.Port, Header: f.Header, Command: f.Command}}}
	for _, spare := range f.Spares {
		ways = append(ways, way{Way: spare, placeInFlow: len(ways)})
	}
	return flow{Flow: f, placeInNode: placeInNode, ways: ways}
}

// earliestStart is when the flow's next packet may start, which may be past.
func (f *flow) earliestStart() spw.Time {
	switch {
	case f.again || f.backlog.count > 0:
		return f.open.deadline
	case f.queued:
		return spw.Never
	default:
		return f.Schedule.DueFrom(f.open.deadline)
	}
}

func (f *flow) reschedule() {
	if w := f.way; w != nil {
		w.terminal.starts.set(w.placeInTerminal, f.earliestStart())
	}
	if f.GivesUp && f.open.deadline == 0 {
		f.deadlines.set(f.placeInNode, f.givesUpAt())
	}
}

// endASAP ends a schedule whose packets are due only as they start, if it has
// passed its until, and reports whether it did.
func (f *flow) endASAP(now spw.Time) bool {
	if !f.over(now) || !f.Schedule.ASAP() || f.Schedule.Due() == spw.Never {
		return false
	}
	f.Schedule.EndAt(0)
	f.reschedule()
	return true
}

func (f *flow) makeCurrent(now spw.Time, p duePacket) {
	f.current = p
	f.current.seed = uint64(now) ^ uint64(f.Index)<<48
}

// take makes the packet that is due.
func (n *Node) take(now spw.Time, t *terminal, f *flow) packet.Packet {
	if f.earliestStart() > now {
		panic(fmt.Sprintf("nodecore: flow %d starts at %s, before it is due", f.Index, now))
	}
	if !f.again {
		f.makeCurrent(now, n.takeOldest(now, f))
	}
	f.again = false
	p := packet.Packet{
		Bytes: &t.cargo, Address: len(f.way.Header), Cargo: f.current.size,
		Flow: f.Index, Origin: spw.NewPacketOrigin(now, t.sender.At, spw.Genuine),
	}
	if f.Command == nil {
		t.cargo.Start(f.way.Header, p.Cargo, f.current.seed)
	} else {
		p = n.asCommand(now, t, f, p)
	}
	f.reschedule()
	return p
}

// announce records the start of the flow's current packet, which a terminal is sending.
func (n *Node) announce(now spw.Time, t *terminal, f *flow) {
	if c := &f.current; c.due != now || c.started || f.Command != nil && c.size != f.Size {
		n.record(now, spw.NewPacketDue(f.Index, c.due, c.size, c.started))
	}
	f.current.started = true
	t.sender.Announce(now)
}
