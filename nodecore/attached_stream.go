package nodecore

import (
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// Intake is what read would do with data that reaches a port now.
func (a *Attached) Intake(p *port.Port) port.Intake {
	switch from := a.in.port; {
	case !a.reading():
		return port.Intake{Kind: port.Holds}
	case a.node.drain.byteTime > 0:
		return port.Intake{Kind: port.NeedsStep}
	case from != nil && from != p:
		return port.Intake{Kind: port.Holds}
	case from == nil || p.Received() > 0:
		return port.Intake{Kind: port.NeedsStep}
	default:
		return port.Intake{Kind: port.Reads}
	}
}

// Supply is the rest of the piece, or of the node's own packet, that a port is sending.
func (a *Attached) Supply(p *port.Port) int {
	switch o := &a.out; {
	case o.port == nil && !o.flowsNext: // else CharsLeft has the software to think of too
		return a.node.Supply(p)
	case o.port != p, o.pieces.Len() == 0:
		return 0
	default:
		return len(o.pieces.Front().Data)
	}
}

// GivePiece gives the next bytes of that.
func (a *Attached) GivePiece(p *port.Port, most int, into *spw.Piece) {
	if a.out.port == p {
		a.out.nextPiece(most, into)
	} else {
		a.node.GivePiece(p, most, into)
	}
}

// TookPiece passes some bytes on.
func (a *Attached) TookPiece(_ *port.Port, piece *spw.Piece) {
	a.in.tally.AddPiece(piece)
	for _, b := range piece.Data {
		a.in.decoder.Put(b)
		a.Software.Data(b)
	}
}

// Give is GivePiece for characters.
func (a *Attached) Give(p *port.Port, chars []port.Char, count int) []port.Char {
	return give(a, p, chars, count, &a.node.piece)
}

// Took is TookPiece for characters.
func (a *Attached) Took(p *port.Port, chars []port.Char, _ spw.Time) { took(a, p, chars) }
