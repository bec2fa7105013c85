package actors

import (
	"math/bits"

	"github.com/spwemu/spwemu/internal/fabric"
)

// slotSet is a set of slots that gives up its lowest first.
type slotSet struct {
	words []uint64
	index []uint64 // a bit for each word that is not zero
	count int
}

func newSlotSet(slots int) slotSet {
	return slotSet{words: make([]uint64, slots/64+1), index: make([]uint64, slots/64/64+1)}
}

func (s *slotSet) empty() bool { return s.count == 0 }

func (s *slotSet) add(slot fabric.Slot) {
	w, bit := uint32(slot)/64, uint32(slot)%64
	s.count += int(^s.words[w] >> bit & 1)
	s.words[w] |= 1 << bit
	s.index[w/64] |= 1 << (w % 64)
}

// pop removes the lowest slot of a set that is not empty.
func (s *slotSet) pop() fabric.Slot {
	i := 0
	for s.index[i] == 0 {
		i++
	}
	w := i*64 + bits.TrailingZeros64(s.index[i])
	word := s.words[w]
	if s.words[w] = word & (word - 1); word&(word-1) == 0 {
		s.index[i] &= s.index[i] - 1
	}
	s.count--
	return fabric.Slot(w*64 + bits.TrailingZeros64(word))
}
