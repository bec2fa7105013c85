package nodecore

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/ring"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// outgoing is the software's packets on their way to a port. A packet starts with
// its first piece, and holds its port while the next is awaited.
type outgoing struct {
	pieces    ring.Queue[config.Input]
	bytes     int
	port      *port.Port // of the packet under way
	origin    spw.Origin
	header    bool // its address is not over
	tally     spw.Tally
	dropping  bool     // the rest of a broken packet
	flowsNext bool     // the node's own flows have the next turn
	freeAt    spw.Time // no two packets start in one instant
}

// Unsent is how many bytes and how many pieces wait for the link.
func (a *Attached) Unsent() (bytes, pieces int) { return a.out.bytes, a.out.pieces.Len() }

func (o *outgoing) add(piece config.Input) {
	if o.dropping {
		o.dropping = piece.Marker == spw.NULL
	} else if len(piece.Data) > 0 || piece.Marker != spw.NULL {
		o.pieces.Push(piece)
		o.bytes += len(piece.Data)
	}
}

// abandon drops what is left of the packet under way, through its marker.
func (o *outgoing) abandon() {
	if o.port == nil {
		return
	}
	o.port, o.tally, o.dropping = nil, spw.Tally{}, true
	for o.dropping && o.pieces.Len() > 0 {
		piece := o.pieces.Pop()
		o.bytes, o.dropping = o.bytes-len(piece.Data), piece.Marker == spw.NULL
	}
}

// CharsLeft hands the port its next N-Char. Between packets, the software and
// the node's own flows take turns.
func (a *Attached) CharsLeft(now spw.Time, p *port.Port) {
	o := &a.out
	if o.port == p {
		a.sendNext(now)
		return
	}
	if o.flowsNext {
		o.flowsNext = false
		a.node.CharsLeft(now, p)
	}
	a.node.wakeBy(a.send(now))
	if o.port != p && !o.flowsNext {
		a.node.CharsLeft(now, p)
	}
}

// send starts or goes on with a packet, and returns when to try again if no
// port will prompt it.
func (a *Attached) send(now spw.Time) spw.Time {
	o, n := &a.out, a.node
	if o.port != nil {
		a.sendNext(now)
		return spw.Never
	}
	if o.pieces.Len() == 0 || len(n.setup.Ports) == 0 || now >= n.setup.End {
		return spw.Never
	}
	p := firstRunning(n.setup.Ports)
	t := n.terminal(p.Number())
	if !t.idle() || !p.Running() {
		return spw.Never
	}
	if free := max(o.freeAt, t.freeAt); now < free {
		return free
	}
	o.port, o.header, o.freeAt, t.freeAt = p, true, now+1, spw.Never
	o.origin = spw.NewPacketOrigin(now, spw.Endpoint{Device: n.setup.Device, Port: p.Number()}, spw.Outside)
	n.record(now, spw.Event{
		Kind: spw.PacketSent, Port: p.Number(), Origin: o.origin, Detail: uint8(spw.EOP), Value: spw.SentValue(spw.NoFlow, o.cargoSoFar()),
	})
	a.sendNext(now)
	return spw.Never
}

func firstRunning(ports []*port.Port) *port.Port {
	for _, p := range ports {
		if p.Running() {
			return p
		}
	}
	return ports[0]
}

// cargoSoFar is the cargo of the next packet, as far as it has come. The address
// is taken to be the leading ports and the byte after them.
func (o *outgoing) cargoSoFar() (size spw.Size) {
	header := true
	for i := range o.pieces.Len() {
		piece := o.pieces.At(i)
		data := piece.Data
		for ; header && len(data) > 0; data = data[1:] {
			header = isPort(data[0])
		}
		if size += spw.Size(len(data)); piece.Marker != spw.NULL {
			break
		}
	}
	return size
}

func isPort(b byte) bool { return spw.Address(b) < spw.FirstLogical }

// sendNext keeps one N-Char in the port's backlog, if the software has given one.
func (a *Attached) sendNext(now spw.Time) {
	o := &a.out
	switch {
	case o.port.Spilling(), o.pieces.Len() == 0 && now >= a.node.setup.End:
		p := o.port // the link broke, or the rest will never come
		a.endPacket(now, spw.EEP)
		o.port = p
		o.abandon()
		a.Wake(now)
	case o.port.Backlog() > 0 || o.pieces.Len() == 0:
	case len(o.pieces.Front().Data) == 0:
		a.endPacket(now, o.pieces.Pop().Marker)
	default:
		o.port.SendChar(o.next(now))
	}
}

// next takes a byte of the first piece, which has one.
func (o *outgoing) next(now spw.Time) port.Char {
	var piece spw.Piece
	o.nextPiece(1, &piece)
	return port.Char{At: now, Origin: piece.Origin, Symbol: spw.Symbol{Kind: spw.Data, Byte: piece.Data[0]}}
}

// nextPiece takes one to most of its bytes.
func (o *outgoing) nextPiece(most int, into *spw.Piece) {
	piece := o.pieces.Front()
	*into = spw.Piece{Data: piece.Data[:min(most, len(piece.Data))], Origin: o.origin}
	if o.header {
		into.Data, into.Origin, o.header = into.Data[:1], into.Origin.OfAddress(), isPort(into.Data[0])
	}
	n := len(into.Data)
	if piece.Data, o.bytes = piece.Data[n:], o.bytes-n; len(piece.Data) == 0 && piece.Marker == spw.NULL {
		o.pieces.Pop()
	}
	o.tally.AddPiece(into)
}

func (a *Attached) endPacket(now spw.Time, marker spw.SymbolKind) {
	o, p := &a.out, a.out.port
	c := port.Char{At: now, Origin: o.origin, Symbol: spw.Symbol{Kind: marker}}
	o.tally.Add(c.Symbol, c.Origin)
	e := o.tally.Close(spw.PacketEnded, marker)
	e.Port, o.port, o.flowsNext = p.Number(), nil, true
	a.node.record(now, e)
	a.node.terminal(p.Number()).freeAt = o.freeAt
	p.SendChar(c)
}
