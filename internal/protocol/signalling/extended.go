package signalling

import "github.com/spwemu/spwemu/internal/spw"

// extended reads the bit that marks an acknowledge as a sixth bit of the
// identifier, as the GR740's router can.
var extended = Traits{
	Name: "extended", IDs: 2 * spw.StandardIDs, NoAcks: true, LongestBits: spw.CodeBits,
	NewFramer: func() Framer { return new(extendedFramer) },
}

type extendedFramer struct{ outbox }

// Load sends a babbled acknowledge as the byte that it would be elsewhere.
func (f *extendedFramer) Load(code spw.Code) {
	f.put(broadcast(interruptFlags | ackBitOf(code) | byte(code.ID())))
}

func (f *extendedFramer) Read(_, _ spw.Time, s spw.Symbol) Reading {
	switch {
	case s.Kind != spw.Broadcast:
		return Reading{}
	case s.Byte&flagBits != interruptFlags:
		return Reading{Role: Part} // reserved
	default:
		return Reading{Role: Whole, Opens: true, Code: spw.InterruptCode(spw.ID(s.Byte &^ flagBits))}
	}
}

func (f *extendedFramer) Reset()       { *f = extendedFramer{} }
func (f *extendedFramer) AtRest() bool { return !f.Owes() }
