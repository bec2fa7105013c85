package faults

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// A link in Run sends a bit in every slot. While it starts, its bits may be far longer.
func TestNoiseFlipsEachBitWithItsChanceAtAnyRate(t *testing.T) {
	const bits, slot = 100_000, 2500 * spw.Picosecond
	for _, ber := range []float64{1e-3, 0.1, 0.5, 0.9, 1} {
		for _, bit := range []spw.Time{slot, 7 * spw.Nanosecond, 100 * spw.Nanosecond} {
			fault := &Planted{Fault: model.Fault{BER: ber}, Random: rand.New(rand.NewPCG(1, uint64(bit)))}
			n := noise{fault: fault, slot: slot, until: bits * bit}
			n.draw(0)
			var flips, pairs float64
			last := false
			for i := range spw.Time(bits + 1000) { // none after its end
				flip := n.flips(i * bit)
				if flip {
					flips++
				}
				if flip && last {
					pairs++
				}
				last = flip
			}
			if math.Abs(flips-bits*ber) > 4*math.Sqrt(bits*ber*(1-ber)) || math.Abs(pairs-bits*ber*ber) > 1+4*math.Sqrt(3*bits*ber*ber) {
				t.Errorf("ber %g on bits of %s: %g flips, of which %g follow another", ber, bit, flips, pairs)
			}
		}
	}
}
