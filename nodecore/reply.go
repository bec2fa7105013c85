package nodecore

import (
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/protocol/packet"
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/spw"
)

// ReplyRoute is the port for replies to an initiator. Without one, a reply
// leaves by the port that its command came by.
type ReplyRoute struct {
	Initiator spw.Address
	Path      []byte
	By        spw.PortSet // its commands come; this tells apart initiators that look alike
	Port      spw.PortNumber
}

// replyKey is all that a target knows of who sent a command.
type replyKey struct {
	initiator spw.Address
	by        spw.PortNumber
	path      string
}

// indexReplyRoutes lets the first of the routes that match a command decide.
func indexReplyRoutes(routes []ReplyRoute) map[replyKey]spw.PortNumber {
	ports := map[replyKey]spw.PortNumber{}
	for _, r := range slices.Backward(routes) {
		for by := range r.By.All() {
			ports[replyKey{r.Initiator, by, string(r.Path)}] = r.Port
		}
	}
	return ports
}

// owedReply is a reply, and when its target has it ready.
type owedReply struct {
	packet.Packet
	ready spw.Time
}

// rmapHost is a node as its RMAP targets and initiators see it.
type rmapHost struct{ *Node }

func (h rmapHost) Answers(target spw.Address) bool {
	return target == rmap.DefaultAddress || target != 0 && target == h.setup.Address
}

func (h rmapHost) Key() byte { return h.options.Target.Key }

func (h rmapHost) Space() rmap.Space { return &h.memory }

func (h rmapHost) Owe(now spw.Time, by spw.PortNumber, command *rmap.Header, reply packet.Packet) spw.PortNumber {
	if routed, ok := h.replyPorts[replyKey{command.Initiator, by, string(command.ReplyPath())}]; ok {
		by = routed
	}
	ready := now.Plus(h.options.Target.Delay)
	h.terminal(by).replies.Push(owedReply{reply, ready})
	if ready > now {
		h.lastReplyReady = max(h.lastReplyReady, ready)
	}
	h.addOwed(1)
	h.setup.Alarm.WakeBy(now)
	return by
}

func (n *Node) addOwed(replies int) {
	n.owed += replies
	if n.owed < 0 || n.owed > packet.MaxReplies {
		panic(fmt.Sprintf("nodecore: device %d owes %d replies", n.setup.Device, n.owed))
	}
}
