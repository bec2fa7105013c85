package nodecore

import (
	"math/bits"
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

// timeTree holds a time for each of a list of flows, and finds those that are
// due without looking at the rest. It is a binary tree in an array: the root is
// at 1, the second half is the flows' own times, and each other entry is the
// earlier of its two children.
type timeTree []spw.Time

// newTimeTree starts each time as Never.
func newTimeTree(flows int) timeTree {
	return slices.Repeat(timeTree{spw.Never}, 2<<bits.Len(uint(max(flows, 1)-1)))
}

func (t timeTree) earliest() spw.Time { return t[1] }

func (t timeTree) set(place int, at spw.Time) {
	i := len(t)/2 + place
	for t[i] = at; i > 1; i /= 2 {
		t[i/2] = min(t[i], t[i^1])
	}
}

// nextDue is the first place whose time has come, from a place on and then round
// from the start. There must be one.
func (t timeTree) nextDue(now spw.Time, from int) int {
	leaves := len(t) / 2
	i := leaves + from%leaves
	for i > 1 && t[i] > now {
		// On to the largest subtree that starts just after this one. After the
		// last of a row that is the root.
		i++
		i >>= bits.TrailingZeros(uint(i))
	}
	for i < leaves {
		if i *= 2; t[i] > now {
			i++
		}
	}
	return i - leaves
}
