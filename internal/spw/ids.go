package spw

import (
	"iter"
	"math"
	"math/bits"
)

// ID is an Interrupt Identifier.
type ID uint8

// The number of identifiers in the specification, and in the widest scheme.
const (
	StandardIDs = 32
	MostIDs     = 256
)

// IDSet is a set of identifiers, laid out like an ISR from its lowest bit up.
type IDSet [MostIDs / 64]uint64

// NoIDs and AllIDs hold no identifier and every one. Nobody may change them.
var (
	NoIDs  IDSet
	AllIDs = NoIDs.Not()
)

// Only is the set of one identifier.
func Only(id ID) IDSet { return NoIDs.With(id) }

// IDRange is the identifiers from first through last.
func IDRange(first, last ID) (s IDSet) {
	for id := int(first); id <= int(last); id++ {
		s = s.With(ID(id))
	}
	return s
}

// Has reports whether id is in the set.
func (s IDSet) Has(id ID) bool { return s[id/64]>>(id%64)&1 != 0 }

// Empty reports whether the set has no identifier.
func (s IDSet) Empty() bool { return s[0]|s[1]|s[2]|s[3] == 0 }

// With is the set and id.
func (s IDSet) With(id ID) IDSet {
	s.Add(id)
	return s
}

// Without is the set less id.
func (s IDSet) Without(id ID) IDSet {
	s.Remove(id)
	return s
}

// Add puts id in the set.
func (s *IDSet) Add(id ID) { s[id/64] |= 1 << (id % 64) }

// Remove takes id out of the set.
func (s *IDSet) Remove(id ID) { s[id/64] &^= 1 << (id % 64) }

// Not is every other identifier.
func (s IDSet) Not() IDSet { return IDSet{^s[0], ^s[1], ^s[2], ^s[3]} }

// And is the identifiers in both sets.
func (s IDSet) And(t IDSet) IDSet { return IDSet{s[0] & t[0], s[1] & t[1], s[2] & t[2], s[3] & t[3]} }

// Or is the identifiers in either set.
func (s IDSet) Or(t IDSet) IDSet { return s.Not().And(t.Not()).Not() }

// Less is the set without those of t.
func (s IDSet) Less(t IDSet) IDSet { return s.And(t.Not()) }

// Word is the standard identifiers as a register holds them.
func (s IDSet) Word() uint32 { return uint32(s[0]) }

// WithWord is the set with its standard identifiers replaced.
func (s IDSet) WithWord(word uint32) IDSet {
	s[0] = s[0]&^math.MaxUint32 | uint64(word)
	return s
}

// Len is the number of identifiers in the set.
func (s IDSet) Len() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// All yields the identifiers, lowest first.
func (s IDSet) All() iter.Seq[ID] {
	return func(yield func(ID) bool) {
		for i, rest := range s {
			for ; rest != 0; rest &= rest - 1 {
				if !yield(ID(64*i + bits.TrailingZeros64(rest))) {
					return
				}
			}
		}
	}
}
