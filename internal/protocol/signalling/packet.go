package signalling

import (
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/spw"
)

// dedicatedPacket is the slides' packet of bounded size between two codes: two
// bytes of identifier, one of control and a CRC. It is broadcast.
var dedicatedPacket = Traits{
	Name: "packet", IDs: spw.MostIDs, LongestBits: 2*spw.CodeBits + packetBytes*spw.DataBits,
	NewFramer: func() Framer { return &packetFramer{bracket{size: packetBytes}} },
}

const packetBytes = 4

type packetFramer struct{ bracket }

func (f *packetFramer) Load(code spw.Code) {
	id, control := byte(code.ID()), ackBitOf(code)
	f.enclose(interruptFlags, 0, id, control, byte(rmap.CRC(0).Add(0, id, control)))
}

func (f *packetFramer) Read(_, _ spw.Time, s spw.Symbol) Reading {
	r, open := f.read(s)
	if r.Role == Whole && (open != interruptFlags || rmap.CRC(0).Add(f.body[:]...) != 0 || f.body[0] != 0) {
		return Reading{Role: Part, Broke: true}
	}
	r.Code = codeOf(f.body[2], spw.ID(f.body[1]))
	return r
}
