package signalling

import "github.com/spwemu/spwemu/internal/spw"

// backToBack sends two codes with four bits of the identifier each, the high
// ones first (Report 3.2.3.4). Any symbol but another such code may come between.
var backToBack = Traits{
	Name: "back_to_back", IDs: spw.MostIDs, LongestBits: 2 * spw.CodeBits,
	NewFramer: func() Framer { return new(pairFramer) },
}

const (
	endSegment = 0x10
	nibble     = 0x0F

	// The second segment must come within the longer of these. The bit times
	// leave room for three time-codes between the two, at any rate.
	segmentTimeout     = 2 * spw.Microsecond
	segmentTimeoutBits = 64
)

type pairFramer struct {
	outbox
	first byte // the segment that waits for its second, or 0
	until spw.Time
}

func (f *pairFramer) Load(code spw.Code) {
	control, id := interruptFlags|ackBitOf(code), byte(code.ID())
	f.put(broadcast(control|id>>4), broadcast(control|endSegment|id&nibble))
}

func (f *pairFramer) Read(now, bit spw.Time, s spw.Symbol) Reading {
	if s.Kind != spw.Broadcast {
		return Reading{}
	}
	first := f.first
	f.first = 0
	switch segment := s.Byte&flagBits == interruptFlags; {
	case segment && s.Byte&endSegment == 0 && (first == 0 || now > f.until):
		f.first, f.until = s.Byte, now+max(segmentTimeout, segmentTimeoutBits*bit)
		return Reading{Role: Part, Opens: true, Broke: first != 0}
	case segment && s.Byte&endSegment != 0 && first != 0 && now <= f.until && (first^s.Byte)&ackBit == 0:
		return Reading{Role: Whole, Code: codeOf(first, spw.ID(first<<4|s.Byte&nibble))}
	default: // this segment is rejected, and the one before it with it
		return Reading{Role: Part, Broke: first != 0 || segment}
	}
}

func (f *pairFramer) Reset()       { *f = pairFramer{} }
func (f *pairFramer) AtRest() bool { return !f.Owes() && f.first == 0 }
