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

// Give appends the next characters of that.
func (a *Attached) Give(p *port.Port, chars []port.Char, count int) []port.Char {
	if a.out.port != p {
		return a.node.Give(p, chars, count)
	}
	for range count {
		chars = append(chars, a.out.next(0))
	}
	return chars
}

// Took passes a run of data characters on.
func (a *Attached) Took(_ *port.Port, chars []port.Char, _ spw.Time) {
	for _, c := range chars {
		a.put(c.At, c)
	}
}
