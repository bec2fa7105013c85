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
	replies  ring.Queue[owedReply]
	babbled  rmap.Bytes // goes before all else, at the next gap between packets
	flows    []*flow
	starts   timeTree // the earliestStart of each flow
	turn     int      // the flow that is asked first
	freeAt   spw.Time // no two packets start in one instant, since an origin tells them apart by time
	// tentative is the flow whose packet is in the port's hand and may be withdrawn.
	tentative *flow
	cargo     packet.Cargo
	command   rmap.Encoder
}

func (n *Node) buildTerminals() {
	n.terminals = make([]terminal, len(n.setup.Ports))
	for i, p := range n.setup.Ports {
		place := packet.Place{At: spw.Endpoint{Device: n.setup.Device, Port: p.Number()}, Log: n.setup.Log}
		n.terminals[i] = terminal{port: p, sender: packet.Sender{Place: place}, receiver: packet.NewReceiver(place, rmapHost{n})}
		n.terminalOf[p.Number()] = uint8(i)
	}
	for i := range n.flows {
		f := &n.flows[i]
		f.deadlines = n.deadlines
		for j := range f.ways {
			w := &f.ways[j]
			w.terminal = n.terminal(w.Port)
			w.placeInTerminal = len(w.terminal.flows)
			w.terminal.flows = append(w.terminal.flows, f)
		}
	}
	for i := range n.terminals {
		n.terminals[i].starts = newTimeTree(len(n.terminals[i].flows))
	}
	for i := range n.flows {
		f := &n.flows[i]
		if f.way = &f.ways[0]; f.Failover {
			f.way = f.runningWay()
		}
		f.reschedule()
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
	if t.tentative != nil {
		if p.Backlog() > 0 {
			return
		}
		n.commit(now, t)
	}
	if t.sender.Busy() && !p.Spilling() {
		p.SendChar(t.sender.Next(now))
		return
	}
	if t.sender.Busy() {
		p.SendChar(t.sender.End(now, spw.EEP)) // the link broke, and the rest is dropped
	}
	n.wakeBy(n.startNext(now, t))
}

func (n *Node) wakeBy(t spw.Time) {
	if t != spw.Never {
		n.setup.Alarm.WakeBy(t)
	}
}

// stepPackets reads and starts what it can, and returns when it is next needed.
func (n *Node) stepPackets(now spw.Time) spw.Time {
	wake := min(n.readAll(now), n.admit(now))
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
	case t.replies.Len() == 0:
		return n.startFlow(now, t)
	case t.replies.Front().ready > now:
		return min(t.replies.Front().ready, n.startFlow(now, t))
	default:
		n.addOwed(-1)
		if n.owed == packet.MaxReplies-1 {
			n.setup.Alarm.WakeBy(now + 1) // to read again
		}
		t.start(now, t.replies.Pop().Packet)
		return spw.Never
	}
}

func (n *Node) startFlow(now spw.Time, t *terminal) spw.Time {
	// A port may ask at a deadline or a turn before the node has had its step.
	n.admit(now)
	n.expireCommands(now)
	for {
		if due := n.beforeEnd(max(now, t.starts.earliest())); due > now {
			return due
		}
		turn := t.starts.nextDue(now, t.turn)
		f := t.flows[turn]
		if f.endASAP(now) {
			continue
		}
		t.turn = turn + 1
		p := n.take(now, t, f)
		t.sender.Load(p)
		if f.Failover && t.sender.Left() > 0 {
			t.tentative = f
		} else {
			n.announce(now, t, f)
		}
		t.begin(now)
		return spw.Never
	}
}

func (t *terminal) start(now spw.Time, p packet.Packet) {
	t.sender.Start(now, p)
	t.begin(now)
}

// begin hands the port the first character of the sender's packet.
func (t *terminal) begin(now spw.Time) {
	t.freeAt = now + 1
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
