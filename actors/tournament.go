package actors

import (
	"math/bits"

	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/spw"
)

// tournament holds one time for each slot, and knows the first: the earliest,
// and of those the lowest slot. It is a tree with the slots as leaves, so moving
// a time costs no search, and ties need no comparison of their own.
type tournament struct {
	nodes  []entry // the root is 1; the children of i are 2i and 2i+1
	leaves int
}

type entry struct {
	at   spw.Time
	slot fabric.Slot
}

func newTournament(slots int) tournament {
	leaves := 1 << bits.Len(uint(slots))
	a := tournament{nodes: make([]entry, 2*leaves), leaves: leaves}
	for i := range a.nodes {
		a.nodes[i].at = spw.Never
	}
	return a
}

func (a *tournament) first() entry { return a.nodes[1] }

func (a *tournament) at(s fabric.Slot) spw.Time { return a.nodes[a.leaves+int(s)].at }

// set moves a slot to any time.
func (a *tournament) set(s fabric.Slot, t spw.Time) {
	nodes, i := a.nodes, a.leaves+int(s)
	for ; i > 1; i >>= 1 {
		nodes[i] = entry{t, s}
		// A sibling on the left, when i is odd, wins a tie.
		if rival := nodes[i^1]; rival.at-spw.Time(i&1) < t {
			t, s = rival.at, rival.slot
		}
	}
	nodes[1] = entry{t, s}
}

// advance moves a slot to t if that is earlier.
func (a *tournament) advance(s fabric.Slot, t spw.Time) {
	for i := a.leaves + int(s); i > 0; i >>= 1 {
		held := &a.nodes[i]
		if held.at < t || held.at == t && held.slot <= s {
			return
		}
		*held = entry{t, s}
	}
}
