package engine

import (
	"math/bits"

	"github.com/spwemu/spwemu/internal/engine/fabric"
)

// slotSet is a set of slots that gives up its lowest first.
type slotSet struct {
	low   uint32 // no word before this one holds a slot
	words []uint64
	index []uint64 // a bit for each word that may hold one
}

// newSlotSets makes empty sets in one piece of memory.
func newSlotSets(count, slots int) []slotSet {
	words := slots/64 + 1
	size := words + words/64 + 1
	sets, memory := make([]slotSet, count), make([]uint64, count*size)
	for i := range sets {
		sets[i] = slotSet{words: memory[i*size:][:words], index: memory[i*size+words:][:size-words]}
	}
	return sets
}

func (s *slotSet) add(slot fabric.Slot) {
	w := uint32(slot) / 64
	s.words[w] |= 1 << (uint32(slot) % 64)
	s.index[w/64] |= 1 << (w % 64)
	s.low = min(s.low, w)
}

// take removes the lowest slot, if it is in the word that seek last found.
func (s *slotSet) take() (fabric.Slot, bool) {
	word := &s.words[s.low]
	held := *word
	*word &= held - 1
	return fabric.Slot(s.low*64) + fabric.Slot(bits.TrailingZeros64(held)), held != 0
}

// seek finds the lowest word that holds a slot, and reports whether there is one.
func (s *slotSet) seek() bool {
	for i := range s.index {
		for index := &s.index[i]; *index != 0; *index &= *index - 1 {
			if s.low = uint32(i*64 + bits.TrailingZeros64(*index)); s.words[s.low] != 0 {
				return true
			}
		}
	}
	return false
}
