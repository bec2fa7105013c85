package faults

import (
	"math"
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

// noise flips each bit with one probability, and costs nothing between flips.
// It cuts time into slots no longer than a bit, draws the next unlucky slot,
// and flips the bit that begins in it, if one does. That is exact at any rate.
type noise struct {
	fault *Planted
	order int // of its strike, among the noises of its wire
	slot  spw.Time
	until spw.Time
	next  spw.Time // the start of the unlucky slot
}

// draw picks the next unlucky slot, counting from t.
func (n *noise) draw(t spw.Time) {
	lucky := math.Floor(n.fault.Random.ExpFloat64() / -math.Log1p(-n.fault.BER))
	n.next = spw.Never
	if lucky < float64(n.until-t)/float64(n.slot) {
		n.next = t + spw.Time(lucky)*n.slot
	}
}

// flips reports whether the bit that begins at start is flipped.
func (n *noise) flips(start spw.Time) bool {
	if start >= n.next.Plus(n.slot) {
		n.draw(start) // no bit began in that slot
	}
	if start < n.next {
		return false
	}
	n.draw(start + n.slot)
	return start < n.until
}

// noises is the noises of one wire that have a flip to come.
type noises struct {
	byNext queue[spw.Time, *noise]
	struck int
	due    []*noise // kept for its memory
}

func (all *noises) add(n *noise) {
	n.order = all.struck
	all.struck++
	all.book(n)
}

func (all *noises) book(n *noise) {
	if n.next != spw.Never {
		all.byNext.push(n.next, n)
	}
}

// next is the start of the first unlucky slot.
func (all *noises) next() spw.Time { return all.byNext.firstOr(spw.Never) }

// flipping lists those that flip the bit which begins at start, in the order
// that they struck. The list is good until the next call.
func (all *noises) flipping(start spw.Time) []*noise {
	all.due = all.due[:0]
	for all.byNext.reached(start) {
		all.due = append(all.due, all.byNext.pop())
	}
	slices.SortFunc(all.due, func(a, b *noise) int { return a.order - b.order })
	all.due = slices.DeleteFunc(all.due, func(n *noise) bool {
		flips := n.flips(start)
		all.book(n)
		return !flips
	})
	return all.due
}

// limit follows ends that have been brought forward.
func (all *noises) limit() {
	booked := all.byNext.entries
	all.byNext.entries = nil
	for _, e := range booked {
		n := e.item
		if n.until = min(n.until, n.fault.lastsUntil()); n.next < n.until {
			all.book(n)
		}
	}
}
