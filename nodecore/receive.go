package nodecore

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/protocol/packet"
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// traffic is the part of a node's host that deals in packets.
type traffic struct {
	terminals      []terminal
	terminalOf     [spw.MaxPort + 1]uint8
	flows          []flow
	onInterrupt    map[spw.ID][]*flow
	onTimeCode     map[spw.TimeValue][]*flow
	failingOver    []*flow
	queue          queue
	drain          drain
	memory         rmap.Memory
	replyPorts     map[replyKey]spw.PortNumber
	owed           int // replies that have not started
	lastReplyReady spw.Time
	stalls         int       // faults that keep the host from reading
	attached       bool      // outside software reads in place of the node's own host
	piece          spw.Piece // scratch of Give
	initiator
}

func (n *Node) initTraffic() {
	n.flows, n.onInterrupt = make([]flow, len(n.setup.Flows)), map[spw.ID][]*flow{}
	n.onTimeCode = map[spw.TimeValue][]*flow{}
	for i, f := range n.setup.Flows {
		n.flows[i] = newFlow(f, i)
		if f.Failover {
			n.failingOver = append(n.failingOver, &n.flows[i])
		}
		for v := spw.TimeValue(0); f.OnTimeCode>>v != 0; v++ {
			if f.OnTimeCode.Has(v) {
				n.onTimeCode[v] = append(n.onTimeCode[v], &n.flows[i])
			}
		}
		for id := range f.OnInterrupt.All() {
			n.onInterrupt[id] = append(n.onInterrupt[id], &n.flows[i])
		}
	}
	n.replyPorts = indexReplyRoutes(n.setup.ReplyRoutes)
	n.initiator = initiator{byTransaction: map[uint16][]*flow{}, deadlines: newTimeTree(len(n.flows))}
	n.buildTerminals()
}

// reading reports whether the node's own host takes what arrives.
func (n *Node) reading() bool {
	return n.stalls == 0 && n.owed < packet.MaxReplies && !n.attached
}

// powered reports whether the node has power, which its ports have together.
func (n *Node) powered() bool { return len(n.terminals) > 0 && n.terminals[0].port.Powered() }

// CharArrived has the host read the N-Char, if it can.
func (n *Node) CharArrived(now spw.Time, p *port.Port) {
	if n.drain.byteTime > 0 {
		n.wakeBy(n.readSlowly(now))
		return
	}
	n.read(now, n.terminal(p.Number()))
}

// readAll reads from every port, and returns when the host can go on.
func (n *Node) readAll(now spw.Time) spw.Time {
	if n.drain.byteTime > 0 {
		return n.readSlowly(now)
	}
	for i := range n.terminals {
		n.read(now, &n.terminals[i])
	}
	return spw.Never
}

func (n *Node) read(now spw.Time, t *terminal) {
	for t.port.Received() > 0 && n.reading() {
		t.receiver.Put(now, t.port.TakeChar(now))
	}
}

// Stall stops the host reading packets, or lets it go on.
func (n *Node) Stall(now spw.Time, stalled bool) {
	if stalled {
		n.stalls++
		return
	}
	if n.stalls == 0 {
		panic(fmt.Sprintf("nodecore: a stall of device %d ends that never began", n.setup.Device))
	}
	n.stalls--
	n.setup.Alarm.WakeBy(now)
}

// clearTraffic forgets every packet, as the ports do when they lose power.
func (n *Node) clearTraffic() {
	n.buildTerminals()
	n.memory.Clear()
	n.owed, n.lastReplyReady, n.drain.freeAt = 0, 0, 0
	for i := range n.flows {
		if f := &n.flows[i]; f.open.deadline != 0 {
			n.stopWaiting(f)
		}
	}
}

// configureTraffic follows the options. What a node was offered while it had no
// power is not sent later.
func (n *Node) configureTraffic(now spw.Time) {
	n.memory.Base, n.memory.Size = n.options.Target.Base, n.options.Target.Size
	n.drain.setRate(n.options.Drain)
	if n.options.Queue > 0 && n.queue.limit == 0 {
		n.openQueue(n.options.Queue)
	}
	if !n.powered() {
		for i := range n.flows {
			n.forgetDue(&n.flows[i], now)
		}
	}
}

// reportWaits says, as a run ends, what the node is holding up or is held up by.
func (n *Node) reportWaits(now spw.Time) {
	n.reportPorts(now)
	n.withdrawAll()
	n.admit(now)
	for i := range n.flows {
		f := &n.flows[i]
		if count, oldest := n.forgetDue(f, now); count > 0 {
			n.record(now, spw.NewPacketCount(spw.PacketsLeftWaiting, f.Index, count, oldest))
		}
		if f.unsent > 0 {
			n.record(now, spw.NewPacketCount(spw.PacketsLeftUnsent, f.Index, f.unsent, 0))
		}
	}
}
