package device

import (
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/spw"
)

// terminal is the packets of one port of a played node.
type terminal struct {
	in, out   spw.Tally
	receiving bool
	lastIn    spw.Origin
	head      []byte // the first bytes that came in

	sending, inCargo bool
	origin           spw.Origin
}

// nodePackets follows a played node's packets. One counts as received once it has
// come to the pins. What the node sends is the reply that it owes, or else a packet
// of the flow that its first byte fits, or else nobody's, and not judged.
type nodePackets struct {
	*role
	terminals [spw.MaxPort + 1]terminal
	owed      []spw.Origin // of replies
}

// instructionAt is the place of an RMAP command's instruction, after its address and protocol.
const instructionAt = 2

func (n *nodePackets) took(now spw.Time, by spw.PortNumber, s spw.Symbol, origin spw.Origin) {
	t := &n.terminals[by]
	t.in.Add(s, origin)
	if t.receiving, t.lastIn = s.Kind == spw.Data, origin; t.receiving {
		if len(t.head) <= instructionAt {
			t.head = append(t.head, s.Byte)
		}
		return
	}
	received := t.in.Close(spw.PacketReceived, s.Kind)
	if h := t.head; s.Kind == spw.EOP && len(h) > instructionAt && h[1] == rmap.ProtocolID && n.isTarget(received.Origin) {
		served := spw.Event{Kind: spw.CommandServed, Origin: received.Origin}
		if rmap.Instruction(h[instructionAt]).Has(rmap.WantsReply) {
			served.Code, n.owed = 1, append(n.owed, received.Origin.RepliedBy(n.id))
		}
		n.record(now, by, served)
	}
	t.head = t.head[:0]
	n.record(now, by, received)
}

func (n *nodePackets) isTarget(of spw.Origin) bool {
	for i := range n.sc.Traffic {
		if f := &n.sc.Traffic[i]; f.RMAP != nil && f.To == n.id && f.From == of.Source() {
			return true
		}
	}
	return false
}

func (n *nodePackets) sent(now spw.Time, by spw.PortNumber, s spw.Symbol) []spw.Origin {
	t := &n.terminals[by]
	if !t.sending {
		t.sending, t.inCargo, t.origin = true, false, n.start(now, by, s)
	}
	origin := t.origin
	if !t.inCargo && s.Kind == spw.Data { // the header is any path bytes, and one logical address
		origin, t.inCargo = origin.OfAddress(), spw.Address(s.Byte) >= spw.FirstLogical
	}
	if t.out.Add(s, origin); s.EndsPacket() {
		t.sending = false
		n.record(now, by, t.out.Close(spw.PacketEnded, s.Kind))
	}
	return []spw.Origin{origin}
}

func (n *nodePackets) start(now spw.Time, by spw.PortNumber, first spw.Symbol) spw.Origin {
	from := spw.Endpoint{Device: n.id, Port: by}
	e := spw.Event{Kind: spw.PacketSent, Origin: spw.NewPacketOrigin(now, from, spw.Outside), Detail: uint8(spw.EOP), Value: spw.SentValue(spw.NoFlow, 0)}
	if len(n.owed) > 0 {
		e.Origin, n.owed = n.owed[0], n.owed[1:]
	} else if i := n.flowOf(by, first); i != spw.NoFlow && now < n.sc.Duration {
		e.Origin, e.Value = spw.NewPacketOrigin(now, from, spw.Genuine), spw.SentValue(i, n.sc.Traffic[i].Size)
	}
	n.record(now, by, e)
	return e.Origin
}

// flowOf is the node's flow that begins with a byte or, failing that, its only one.
func (n *nodePackets) flowOf(by spw.PortNumber, first spw.Symbol) int {
	only, count := spw.NoFlow, 0
	for i := range n.sc.Traffic {
		f := &n.sc.Traffic[i]
		if f.From != n.id || f.RMAP != nil || f.Port != 0 && f.Port != by || first.Kind != spw.Data {
			continue
		}
		if n.firstByte(f) == first.Byte {
			return i
		}
		only, count = i, count+1
	}
	if count > 1 {
		return spw.NoFlow
	}
	return only
}

func (n *nodePackets) firstByte(f *model.Flow) byte {
	switch {
	case len(f.Path) > 0:
		return byte(f.Path[0])
	case len(f.Addresses) > 0:
		return byte(f.Addresses[0])
	default:
		return byte(n.sc.Devices[f.To].Address)
	}
}

func (n *nodePackets) name(spw.Time, spw.PortNumber) []spw.Origin { return nil }

func (n *nodePackets) leftRun(now spw.Time, at spw.PortNumber) {
	t := &n.terminals[at]
	if t.receiving {
		n.took(now, at, spw.Symbol{Kind: spw.EEP}, t.lastIn)
	}
	t.sending, t.out, n.owed = false, spw.Tally{}, nil
}

// finish reports the ports whose host has stopped reading.
func (n *nodePackets) finish(now spw.Time) {
	for _, e := range n.ends {
		if e.state == spw.Run && e.granted <= 0 {
			n.record(now, e.number, spw.Event{Kind: spw.InputLeftWaiting, Origin: n.terminals[e.number].lastIn})
		}
	}
}
