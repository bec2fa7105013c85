package faults

import (
	"math"

	"github.com/spwemu/spwemu/internal/spw"
)

// noise flips each bit with one probability, and costs nothing between flips.
// It cuts time into slots no longer than a bit, draws the next unlucky slot,
// and flips the bit that begins in it, if one does. That is exact at any rate.
type noise struct {
	fault *Planted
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
