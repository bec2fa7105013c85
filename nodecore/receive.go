package nodecore

import (
	"fmt"
	"math"

	"github.com/spwemu/spwemu/internal/protocol/packet"
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// traffic is the part of a node's host that deals in packets.
type traffic struct {
	terminals   []terminal
	terminalOf  [spw.MaxPort + 1]uint8
	flows       []flow
	onInterrupt map[spw.ID][]*flow
	memory      rmap.Memory
	replyPorts  map[replyKey]spw.PortNumber
	owed        int  // replies that have not started
	stalls      int  // faults that keep the host from reading
	attached    bool // outside software reads in place of the node's own host
	initiator
}

func (n *Node) initTraffic() {
	n.flows, n.onInterrupt = make([]flow, len(n.setup.Flows)), map[spw.ID][]*flow{}
	for i, f := range n.setup.Flows {
		n.flows[i] = flow{Flow: f, placeInNode: i}
		for id := range f.OnInterrupt.All() {
			n.onInterrupt[id] = append(n.onInterrupt[id], &n.flows[i])
		}
	}
	n.replyPorts = indexReplyRoutes(n.setup.ReplyRoutes)
	n.initiator = initiator{byTransaction: map[uint16][]*flow{}, deadlines: newTimeTree(len(n.flows))}
	n.buildTerminals()
}

// reading reports whether the node's own host takes what arrives.
func (n *Node) reading() bool { return n.stalls == 0 && n.owed < packet.MaxReplies && !n.attached }

// CharArrived has the host read the N-Char, which it does at once if at all.
func (n *Node) CharArrived(now spw.Time, p *port.Port) { n.read(now, n.terminal(p.Number())) }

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
	n.owed = 0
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
	for i := range n.terminals {
		if t := &n.terminals[i]; !t.port.Powered() {
			for _, f := range t.flows {
				n.dropOffers(f, now)
			}
		}
	}
}

// reportWaits says, as a run ends, what the node is holding up or is held up by.
func (n *Node) reportWaits(now spw.Time) {
	var replying spw.PortSet
	for i := range n.terminals {
		if t := &n.terminals[i]; t.replies.Len() > 0 && n.stalls == 0 {
			replying = replying.With(t.port.Number())
		}
	}
	for i := range n.terminals {
		t := &n.terminals[i]
		if t.port.Received() > 0 {
			t.sender.Record(now, spw.Event{Kind: spw.InputLeftWaiting, Origin: t.port.PeekChar().Origin, Value: int64(replying)})
		}
		if !t.idle() {
			t.sender.Record(now, spw.Event{Kind: spw.OutputLeftWaiting})
		}
	}
	for i := range n.flows {
		f := &n.flows[i]
		if n.dropOffers(f, now); f.unsent > 0 {
			n.record(now, spw.Event{Kind: spw.PacketsLeftUnsent, Value: spw.SentValue(f.Index, spw.Size(min(f.unsent, math.MaxUint32)))})
		}
	}
}
