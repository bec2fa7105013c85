package nodecore

import (
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/protocol/packet"
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/spw"
)

// openCommand is an RMAP command whose reply is awaited. A flow has at most one,
// and starts no packet while it has.
type openCommand struct {
	origin      spw.Origin
	transaction uint16
	way         int      // its place in the flow
	deadline    spw.Time // 0 when there is no such command
}

// initiator is the open commands of a node's flows. A flow is in both of its
// indexes while its command is open. One that GivesUp has a deadline between them too.
type initiator struct {
	lastTransaction uint16
	byTransaction   map[uint16][]*flow // more than one only once the number has wrapped
	deadlines       timeTree           // by the flow's place in the node
	wasHung         bool
}

// asCommand makes a flow's packet its next RMAP command.
func (n *Node) asCommand(now spw.Time, t *terminal, f *flow, p packet.Packet) packet.Packet {
	n.lastTransaction++
	command, data := *f.way.Command, p.Bytes
	if f.MaxSize > f.Size {
		command.Resize(f.current.size)
	}
	command.Transaction = n.lastTransaction
	if command.Instruction.Has(rmap.WantsReply) {
		n.await(f, openCommand{p.Origin, command.Transaction, f.way.placeInFlow, now.Plus(f.Timeout)})
	}
	t.cargo.Start(nil, command.Length, f.current.seed)
	if f.Data != nil {
		given := rmap.Bytes(f.Data)
		data = &given
	}
	t.command.Start(f.way.Header, &command, data)
	p.Bytes, p.Address = &t.command, len(f.way.Header)+1
	p.Cargo = spw.Size(t.command.Len() - p.Address)
	return p
}

func (n *Node) await(f *flow, c openCommand) {
	if f.open.deadline != 0 || f.Timeout <= 0 {
		panic(fmt.Sprintf("nodecore: flow %d sends a command with one open, or with no timeout", f.Index))
	}
	f.open = c
	n.byTransaction[c.transaction] = append(n.byTransaction[c.transaction], f)
	n.deadlines.set(f.placeInNode, c.deadline)
	if c.deadline < n.setup.End {
		n.setup.Alarm.WakeBy(c.deadline)
	}
}

// stopWaiting closes a flow's command, which lets its next one start.
func (n *Node) stopWaiting(f *flow) {
	id := f.open.transaction
	n.byTransaction[id] = slices.DeleteFunc(n.byTransaction[id], func(other *flow) bool { return other == f })
	if len(n.byTransaction[id]) == 0 {
		delete(n.byTransaction, id)
	}
	f.open = openCommand{}
	n.deadlines.set(f.placeInNode, spw.Never)
	f.reschedule()
}

// conclude closes a flow's command for good.
func (n *Node) conclude(now spw.Time, f *flow, failed bool) {
	f.waitsFrom = now
	n.stopWaiting(f)
	f.current.firstWay = 0
	n.chooseWay(f)
	if failed && n.setup.CommandFailed != nil {
		n.setup.CommandFailed(now, f.Index)
	}
}

// Replied closes the command that a reply answers. Each try has a transaction of
// its own, so a reply that comes after its try's timeout finds none.
func (h rmapHost) Replied(now spw.Time, reply *rmap.Header) {
	for len(h.byTransaction[reply.Transaction]) > 0 {
		f := h.byTransaction[reply.Transaction][0]
		h.keepToPort(now, f)
		h.conclude(now, f, reply.Status != rmap.Success)
		h.setup.Alarm.WakeBy(now)
	}
}

// nextTimeout is the first deadline before the end. Later ones never expire, so
// that the count of timeouts does not depend on how long a run takes to settle.
func (n *Node) nextTimeout() spw.Time {
	if next := n.beforeEnd(n.deadlines.earliest()); next != spw.Never && n.powered() {
		return next
	}
	return spw.Never
}

// expireCommands ends the tries that are overdue.
func (n *Node) expireCommands(now spw.Time) {
	if n.wasHung {
		n.wasHung = false
		n.restartWaits(now)
	}
	for n.nextTimeout() <= now {
		f := &n.flows[n.deadlines.nextDue(n.nextTimeout(), 0)]
		if f.open.deadline == 0 {
			n.giveUp(now, f)
			continue
		}
		retry := f.current.retries < f.Retries
		n.keepToPort(now, f)
		n.record(now, spw.NewCommandTimedOut(f.Index, f.open.origin, retry))
		n.endTry(now, f, f.open.way, retry)
	}
}

// endTry has a command whose try by some way timed out sent again, or else fail.
func (n *Node) endTry(now spw.Time, f *flow, way int, retry bool) {
	if f.again = retry; !retry {
		n.conclude(now, f, true)
		return
	}
	f.current.firstWay, f.waitsFrom = way+1, now
	f.current.retries++
	n.stopWaiting(f)
	n.chooseWay(f)
}
