package nodecore

import (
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
	Data    []byte // to write in place of generated cargo
}

// flow queues the packets that are offered while its port is busy without
// holding them: they are the turns that its schedule has not yet taken.
type flow struct {
	Flow
	called      int64 // packets that interrupts have asked for
	unsent      int64
	transaction uint16
	givesUpAt   spw.Time // on the reply to that transaction; 0 when none is awaited
}

// patience is how long an initiator waits for a reply, beyond four times what
// the data would take on its own link, before it sends the flow's next command.
const patience = spw.Millisecond

// due is when the flow's next packet may start. None does from the end on.
func (f *flow) due(now, end spw.Time) spw.Time {
	from := max(now, f.givesUpAt)
	if f.called > 0 && from < end {
		return from
	}
	return f.Schedule.DueFrom(from)
}

// take makes the packet that is due.
func (n *Node) take(now spw.Time, t *terminal, f *flow) packet.Packet {
	if f.called > 0 {
		f.called--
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
		return p
	}
	n.transactions++
	command, data := *f.Command, p.Bytes
	command.Transaction, f.transaction = n.transactions, n.transactions
	if command.Instruction.Has(rmap.WantsReply) {
		const charBits, margin = 10, 4
		f.givesUpAt = now + patience + margin*charBits*spw.Time(command.Length)*t.port.BitTime()
	}
	if t.cargo.Start(nil, command.Length, seed); f.Data != nil {
		given := rmap.Bytes(f.Data)
		data = &given
	}
	t.command.Start(f.Header, &command, data)
	p.Bytes, p.Address = &t.command, len(f.Header)+1
	p.Cargo = spw.Size(t.command.Len() - p.Address)
	return p
}

// call starts the flows that wait for an interrupt.
func (n *Node) call(now spw.Time, id spw.ID) {
	for i := range n.flows {
		if f := &n.flows[i]; f.OnInterrupt.Has(id) && now < n.setup.End {
			f.called++
			n.setup.Alarm.WakeBy(now)
		}
	}
}

// dropOffers forgets the packets offered before a time, and counts them.
func (f *flow) dropOffers(before spw.Time) {
	f.unsent, f.called = f.unsent+f.called+f.Schedule.Skip(before), 0
}
