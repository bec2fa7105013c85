package nodecore

import (
	"bytes"
	"math"

	"github.com/spwemu/spwemu/internal/protocol/packet"
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// ReplyRoute is the port for replies to an initiator. Without one, a reply
// leaves by the port that its command came by.
type ReplyRoute struct {
	Initiator spw.Address
	Path      []byte
	By        spw.PortSet // its commands come; this tells apart initiators that look alike
	Port      spw.PortNumber
}

// traffic is the part of a node's host that deals in packets.
type traffic struct {
	terminals    []terminal
	terminalOf   [spw.MaxPort + 1]uint8
	flows        []flow
	memory       rmap.Memory
	transactions uint16
	owed         int // replies that have not started
	stalls       int
}

// CharArrived has the host read the N-Char, which it does at once if at all.
func (n *Node) CharArrived(now spw.Time, p *port.Port) { n.read(now, n.terminal(p.Number())) }

func (n *Node) read(now spw.Time, t *terminal) {
	for t.port.Received() > 0 && n.stalls == 0 && n.owed < packet.MaxReplies {
		t.receiver.Put(now, t.port.TakeChar(now))
	}
}

// Stall stops the host reading packets, or lets it go on.
func (n *Node) Stall(now spw.Time, stalled bool) {
	if stalled {
		n.stalls++
		return
	}
	n.stalls--
	n.setup.Alarm.WakeBy(now)
}

// clearTraffic forgets every packet, as the ports do when they lose power.
func (n *Node) clearTraffic() {
	n.buildTerminals()
	n.memory.Clear()
	n.owed = 0
}

// configureTraffic follows the options. What a node was offered while it had no
// power is not sent later.
func (n *Node) configureTraffic(now spw.Time) {
	n.memory.Base, n.memory.Size = n.options.Target.Base, n.options.Target.Size
	for i := range n.flows {
		if f := &n.flows[i]; !n.terminal(f.Port).port.Powered() {
			f.givesUpAt = 0
			f.dropOffers(now)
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
		if f.dropOffers(now); f.unsent > 0 {
			n.record(now, spw.Event{Kind: spw.PacketsLeftUnsent, Value: spw.SentValue(f.Index, spw.Size(min(f.unsent, math.MaxUint32)))})
		}
	}
}

// rmapHost is a node as its RMAP targets and initiators see it.
type rmapHost struct{ *Node }

func (h rmapHost) Answers(target spw.Address) bool {
	return target == rmap.DefaultAddress || target != 0 && target == h.setup.Address
}

func (h rmapHost) Key() byte { return h.options.Target.Key }

func (h rmapHost) Space() rmap.Space { return &h.memory }

func (h rmapHost) Owe(now spw.Time, by spw.PortNumber, command *rmap.Header, reply packet.Packet) spw.PortNumber {
	for _, r := range h.setup.ReplyRoutes {
		if r.By.Has(by) && r.Initiator == command.Initiator && bytes.Equal(r.Path, command.ReplyPath()) {
			by = r.Port
			break
		}
	}
	h.terminal(by).replies.Push(reply)
	h.owed++
	h.setup.Alarm.WakeBy(now)
	return by
}

func (h rmapHost) Replied(now spw.Time, reply *rmap.Header) {
	for i := range h.flows {
		if f := &h.flows[i]; f.givesUpAt != 0 && f.transaction == reply.Transaction {
			f.givesUpAt = 0
			h.setup.Alarm.WakeBy(now)
		}
	}
}
