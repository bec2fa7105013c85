package engine

import (
	"math/bits"

	"github.com/spwemu/spwemu/internal/engine/fabric"
)

// slotSet is a set of slots that gives up its lowest first.
type slotSet struct {
	words  []uint64
	groups uint64 // a bit for each group of words that may hold a slot
	low    uint32 // the word that take looks in
	shift  uint32 // a group is 1<<shift words
}

// newSlotSets makes empty sets in one piece of memory.
func newSlotSets(count, slots int) []slotSet {
	shift := bits.Len(uint(slots / 64 / 64))
	size := (slots/64>>shift + 1) << shift
	sets, memory := make([]slotSet, count), make([]uint64, count*size)
	for i := range sets {
		sets[i] = slotSet{words: memory[i*size:][:size], shift: uint32(shift)}
	}
	return sets
}

// add is for a set that seek will be called on before take.
func (s *slotSet) add(slot fabric.Slot) {
	w := uint32(slot) / 64
	s.words[w] |= 1 << (uint32(slot) % 64)
	s.groups |= 1 << (w >> (s.shift % 32) % 64)
}

func (s *slotSet) has(slot fabric.Slot) bool {
	return s.words[uint32(slot)/64]&(1<<(uint32(slot)%64)) != 0
}

// insert is add for a set that is being taken from.
func (s *slotSet) insert(slot fabric.Slot) {
	s.add(slot)
	s.low = min(s.low, uint32(slot)/64)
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
	for shift := s.shift % 32; s.groups != 0; s.groups &= s.groups - 1 {
		group := uint32(bits.TrailingZeros64(s.groups))
		for w := group << shift; w>>shift == group; w++ {
			if s.words[w] != 0 {
				s.low = w
				return true
			}
		}
	}
	return false
}
