package signalling

import "github.com/spwemu/spwemu/internal/spw"

// bracket reads and writes a fixed number of data characters between an opening
// and a closing code. They need no credit, and are no part of the packet that
// they interrupt. A symbol that does not fit ends the frame, so that one
// damaged code cannot swallow the packets after it.
type bracket struct {
	outbox
	size int
	open byte // the opening code, or 0 between frames
	got  int
	body [4]byte
}

const closing = 0xBF

// opens reports whether a code is an opening one, with or without ackBit.
func opens(code byte) bool { return code&^ackBit == interruptFlags }

func (b *bracket) enclose(open byte, body ...byte) {
	b.put(broadcast(open))
	for _, each := range body {
		b.put(data(each))
	}
	b.put(broadcast(closing))
}

// read gives Whole, without a code, when open and body hold a full frame.
func (b *bracket) read(s spw.Symbol) (r Reading, open byte) {
	open, inside := b.open, b.open != 0
	switch {
	case s.Kind == spw.FCT:
		return r, open
	case s.Kind == spw.Data && inside && b.got < b.size:
		b.body[b.got] = s.Byte
		b.got++
		return Reading{Role: Part}, open
	case s.Kind != spw.Broadcast:
		r = Reading{Broke: inside}
	case opens(s.Byte):
		b.open, b.got = s.Byte, 0
		return Reading{Role: Part, Opens: true, Broke: inside}, open
	case s.Byte == closing && inside && b.got == b.size:
		r = Reading{Role: Whole}
	default:
		r = Reading{Role: Part, Broke: inside || s.Byte == closing}
	}
	b.open = 0
	return r, open
}

func (b *bracket) Reset()       { *b = bracket{size: b.size} }
func (b *bracket) AtRest() bool { return !b.Owes() && b.open == 0 }
