package nodecore

import (
	"github.com/spwemu/spwemu/internal/protocol/packet"
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/ring"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// terminal is where packets start and end on one port.
type terminal struct {
	port     *port.Port
	sender   packet.Sender
	receiver packet.Receiver
	replies  ring.Queue[packet.Packet]
	babbled  rmap.Bytes // goes before all else, at the next gap between packets
	flows    []*flow
	starts   timeTree // the earliestStart of each flow
	turn     int      // the flow that is asked first
	freeAt   spw.Time // no two packets start in one instant, since an origin tells them apart by time
	cargo    packet.Cargo
	command  rmap.Encoder
}

func (n *Node) buildTerminals() {
	n.terminals = make([]terminal, len(n.setup.Ports))
	for i, p := range n.setup.Ports {
		place := packet.Place{At: spw.Endpoint{Device: n.setup.Device, Port: p.Number()}, Log: n.setup.Log}
		n.terminals[i] = terminal{port: p, sender: packet.Sender{Place: place}, receiver: packet.NewReceiver(place, rmapHost{n})}
		n.terminalOf[p.Number()] = uint8(i)
	}
	for i := range n.flows {
		t := n.terminal(n.flows[i].Port)
		n.flows[i].placeInTerminal = len(t.flows)
		t.flows = append(t.flows, &n.flows[i])
	}
	for i := range n.terminals {
		t := &n.terminals[i]
		t.starts = newTimeTree(len(t.flows))
		for _, f := range t.flows {
			n.reschedule(f)
		}
	}
}

func (n *Node) terminal(p spw.PortNumber) *terminal {
	return &n.terminals[n.terminalOf[p&spw.MaxPort]]
}

// idle reports whether the last packet's end marker has gone.
func (t *terminal) idle() bool { return !t.sender.Busy() && t.port.Backlog() == 0 }

// CharsLeft hands the port its next N-Char. A backlog of one keeps the link full.
func (n *Node) CharsLeft(now spw.Time, p *port.Port) {
	t := n.terminal(p.Number())
	if t.sender.Busy() && !p.Spilling() {
		p.SendChar(t.sender.Next(now))
		return
	}
	if t.sender.Busy() {
		p.SendChar(t.sender.End(now, spw.EEP)) // the link broke, and the rest is dropped
	}
	if wake := n.startNext(now, t); wake != spw.Never {
		n.setup.Alarm.WakeBy(wake)
	}
}

// stepPackets reads and starts what it can, and returns when it is next needed.
func (n *Node) stepPackets(now spw.Time) spw.Time {
	wake := spw.Never
	for i := range n.terminals {
		n.read(now, &n.terminals[i])
	}
	n.expireCommands(now)
	for i := range n.terminals {
		wake = min(wake, n.startNext(now, &n.terminals[i]))
	}
	return min(wake, n.nextTimeout())
}

// startNext starts a reply or else the next flow in turn that has a packet
// due. It returns when to try again, if the end of a packet will not prompt it.
func (n *Node) startNext(now spw.Time, t *terminal) spw.Time {
	switch {
	case len(t.flows) == 0 && t.replies.Len() == 0 && t.babbled == nil, !t.idle(), !t.port.Powered():
		return spw.Never
	case now < t.freeAt:
		return t.freeAt
	case t.babbled != nil:
		bytes := t.babbled
		t.babbled = nil
		t.start(now, packet.Packet{
			Bytes: &bytes, Cargo: spw.Size(len(bytes)), Flow: spw.NoFlow, Origin: spw.NewPacketOrigin(now, t.sender.At, spw.Babbled),
		})
		return spw.Never
	case t.replies.Len() > 0:
		n.addOwed(-1)
		if n.owed == packet.MaxReplies-1 {
			n.setup.Alarm.WakeBy(now + 1) // to read again
		}
		t.start(now, t.replies.Pop())
		return spw.Never
	}
	return n.startFlow(now, t)
}

func (n *Node) startFlow(now spw.Time, t *terminal) spw.Time {
	n.expireCommands(now) // a port may ask at a deadline before the node has had its step
	if due := n.beforeEnd(max(now, t.starts.earliest())); due > now {
		return due
	}
	turn := t.starts.nextDue(now, t.turn)
	t.turn = turn + 1
	t.start(now, n.take(now, t, t.flows[turn]))
	return spw.Never
}

func (t *terminal) start(now spw.Time, p packet.Packet) {
	t.freeAt = now + 1
	t.sender.Start(now, p)
	t.port.SendChar(t.sender.Next(now))
}

// BabblePacket sends a packet that no flow asked for, on each port that is in
// Run and has no other such packet waiting.
func (n *Node) BabblePacket(now spw.Time, bytes []byte) (sent bool) {
	for i := range n.terminals {
		t := &n.terminals[i]
		if !t.port.Running() || t.babbled != nil {
			continue
		}
		sent, t.babbled = true, bytes
		n.setup.Alarm.WakeBy(now)
	}
	return sent
}
