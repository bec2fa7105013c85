package signalling

import (
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

// flags gives 32 identifiers to each value of T7 and T6 that time-codes leave
// free (Report 3.2.3.2). The first 32 keep the specification's codes.
var flags = Traits{
	Name: "flags", IDs: len(flagsOfBank) * spw.StandardIDs, LongestBits: spw.CodeBits,
	NewFramer: func() Framer { return new(flagsFramer) },
}

var flagsOfBank = [...]byte{interruptFlags, 0xC0, 0x40}

type flagsFramer struct{ outbox }

func (f *flagsFramer) Load(code spw.Code) {
	id := code.ID()
	f.put(broadcast(flagsOfBank[id/spw.StandardIDs] | ackBitOf(code) | byte(id%spw.StandardIDs)))
}

func (f *flagsFramer) Read(_, _ spw.Time, s spw.Symbol) Reading {
	if s.Kind != spw.Broadcast {
		return Reading{}
	}
	bank := spw.ID(slices.Index(flagsOfBank[:], s.Byte&flagBits))
	return Reading{Role: Whole, Opens: true, Code: codeOf(s.Byte, bank*spw.StandardIDs+spw.ID(s.Byte%spw.StandardIDs))}
}

func (f *flagsFramer) Reset()       { *f = flagsFramer{} }
func (f *flagsFramer) AtRest() bool { return !f.Owes() }
