package nodecore

import (
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// Intake is what read would do with data that reaches a port now.
func (n *Node) Intake(p *port.Port) port.Intake {
	switch {
	case !n.reading():
		return port.Intake{Kind: port.Holds}
	case n.drain.byteTime > 0 || p.Received() > 0 || n.sharesMemory(p):
		return port.Intake{Kind: port.NeedsStep}
	default:
		return port.Intake{Kind: port.Reads}
	}
}

// sharesMemory reports whether a packet that may write the memory is under way, or
// may start by a port, beside another that uses it: the order of their bytes counts.
func (n *Node) sharesMemory(p *port.Port) bool {
	starts := n.terminal(p.Number()).receiver.Between()
	writers, readers := 0, 0
	for i := range n.terminals {
		t := &n.terminals[i]
		if t.receiver.MayWrite() || starts && t.receiver.Between() && t.port.Running() {
			writers++
		}
		if t.sender.Replying() {
			readers++
		}
	}
	return writers > 0 && writers+readers > 1
}

// Supply is the rest of the packet that a port is sending, once that cannot be withdrawn.
func (n *Node) Supply(p *port.Port) int {
	if t := n.terminal(p.Number()); t.tentative == nil {
		return int(t.sender.Left())
	}
	return 0
}

// GivePiece gives the next bytes of that packet.
func (n *Node) GivePiece(p *port.Port, most int, into *spw.Piece) {
	n.terminal(p.Number()).sender.NextPiece(most, into)
}

// TookPiece reads some bytes.
func (n *Node) TookPiece(p *port.Port, piece *spw.Piece) {
	n.terminal(p.Number()).receiver.PutPiece(piece)
}

// Give is GivePiece for characters.
func (n *Node) Give(p *port.Port, chars []port.Char, count int) []port.Char {
	return give(n, p, chars, count, &n.piece)
}

// Took is TookPiece for characters.
func (n *Node) Took(p *port.Port, chars []port.Char, _ spw.Time) { took(n, p, chars) }

func give(host port.StreamEnd, p *port.Port, chars []port.Char, count int, piece *spw.Piece) []port.Char {
	for ; count > 0; count -= len(piece.Data) {
		host.GivePiece(p, count, piece)
		for _, b := range piece.Data {
			chars = append(chars, port.Char{Origin: piece.Origin, Symbol: spw.Symbol{Kind: spw.Data, Byte: b}})
		}
	}
	return chars
}

func took(host port.StreamEnd, p *port.Port, chars []port.Char) {
	for _, c := range chars {
		host.TookPiece(p, &spw.Piece{Data: []byte{c.Symbol.Byte}, Origin: c.Origin})
	}
}
