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

	// Of a flow of RMAP commands.
	Command *rmap.Header
	Data    []byte   // to write in place of generated cargo
	Timeout spw.Time // from the start of a command that wants a reply; more than 0
}

// flow stores no packets. Those that wait for its port are the turns that its
// schedule has not yet taken, and a count of those that interrupts asked for.
//
// Whatever changes its earliestStart must be followed by Node.reschedule.
type flow struct {
	Flow
	placeInNode, placeInTerminal int

	requested int64 // by interrupts, and not yet started
	unsent    int64
	open      openCommand
}

// earliestStart is when the flow's next packet may start, which may be past.
func (f *flow) earliestStart() spw.Time {
	if f.requested > 0 {
		return f.open.deadline
	}
	return f.Schedule.DueFrom(f.open.deadline)
}

func (n *Node) reschedule(f *flow) {
	n.terminal(f.Port).starts.set(f.placeInTerminal, f.earliestStart())
}

// take makes the packet that is due.
func (n *Node) take(now spw.Time, t *terminal, f *flow) packet.Packet {
	if f.earliestStart() > now {
		panic(fmt.Sprintf("nodecore: flow %d starts at %s, before it is due", f.Index, now))
	}
	if f.requested > 0 {
		f.requested--
	} else {
		f.Schedule.Take()
	}
	p := packet.Packet{
		Bytes: &t.cargo, Address: len(f.Header), Cargo: f.Size,
		Flow: f.Index, Origin: spw.NewPacketOrigin(now, t.sender.At, spw.Genuine),
	}
	seed := uint64(now) ^ uint64(f.Index)<<48
	if f.Command == nil {
		t.cargo.Start(f.Header, f.Size, seed)
	} else {
		p = n.asCommand(now, t, f, p, seed)
	}
	n.reschedule(f)
	return p
}

// requestPackets asks for one packet of each flow that waits for an interrupt.
func (n *Node) requestPackets(now spw.Time, id spw.ID) {
	if now >= n.setup.End || len(n.onInterrupt) == 0 {
		return
	}
	for _, f := range n.onInterrupt[id] {
		f.requested++
		n.reschedule(f)
		n.setup.Alarm.WakeBy(now)
	}
}

// dropOffers forgets the packets offered before a time, and counts them.
func (n *Node) dropOffers(f *flow, before spw.Time) {
	f.unsent += f.requested + f.Schedule.Skip(before)
	f.requested = 0
	n.reschedule(f)
}
