package spw

// Label rides beside a symbol of a frame, which is how other signalling schemes
// send a code. Like an Origin it is for faults and observers, and no receiver
// reads a code from it. The zero value marks a symbol outside any frame.
type Label uint16

const (
	// LabelBits is how many bits a label takes.
	LabelBits = 12
	// Inner marks a frame's symbols after its first, and frames without a code.
	Inner Label = 1 << (LabelBits - 1)
)

// Code is the code that the frame was sent for.
func (l Label) Code() Code { return Code(l &^ Inner) }

// Meaning is what a symbol stands for. A code of any scheme is one Broadcast,
// where its frame begins, and the rest of the frame is as good as NULLs.
type Meaning struct {
	Kind SymbolKind
	Code Code
}

// Meaning is what a symbol with this label stands for.
func (l Label) Meaning(s Symbol) Meaning {
	switch {
	case l&Inner != 0:
		return Meaning{Kind: NULL}
	case l != 0:
		return Meaning{Broadcast, l.Code()}
	default:
		return Meaning{s.Kind, Code(s.Byte)}
	}
}
