package engine

import (
	"math/bits"

	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/spw"
)

// Tournament holds one time for each slot, and knows the first: the earliest,
// and of those the lowest slot. It is a tree with the slots as leaves, so moving
// a time costs no search, and ties need no comparison of their own.
type Tournament struct {
	nodes  []Step // the root is 1; the children of i are 2i and 2i+1
	leaves int
}

// Step is a slot and when it is due.
type Step struct {
	At   spw.Time
	Slot fabric.Slot
}

// NewTournament has every slot at Never.
func NewTournament(slots int) Tournament {
	leaves := 1 << bits.Len(uint(slots))
	a := Tournament{nodes: make([]Step, 2*leaves), leaves: leaves}
	for i := range a.nodes {
		a.nodes[i].At = spw.Never
	}
	return a
}

// First is the step that is due first.
func (a *Tournament) First() Step { return a.nodes[1] }

// At is a slot's time.
func (a *Tournament) At(s fabric.Slot) spw.Time { return a.nodes[a.leaves+int(s)].At }

// Set moves a slot to any time.
func (a *Tournament) Set(s fabric.Slot, t spw.Time) {
	nodes, i := a.nodes, a.leaves+int(s)
	for ; i > 1; i >>= 1 {
		nodes[i] = Step{t, s}
		// A sibling on the left, when i is odd, wins a tie.
		if sibling := nodes[i^1]; sibling.At-spw.Time(i&1) < t {
			t, s = sibling.At, sibling.Slot
		}
	}
	nodes[1] = Step{t, s}
}

// Advance moves a slot to t if that is earlier.
func (a *Tournament) Advance(s fabric.Slot, t spw.Time) {
	for i := a.leaves + int(s); i > 0; i >>= 1 {
		held := &a.nodes[i]
		if held.At < t || held.At == t && held.Slot <= s {
			return
		}
		*held = Step{t, s}
	}
}
