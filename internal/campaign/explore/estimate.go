package explore

import (
	"context"
	"fmt"
	"math"
)

// A search is refused past either of these: each is about a week on one core.
const (
	mostRuns = 2e9
	mostWork = 1e12 // runs, times the events and symbols of the first
)

// estimateSize walks from the root to a leaf at random, some times. The products
// of the numbers of children on the way add up to a fair guess at the size of
// the tree (Knuth, "Estimating the Efficiency of Backtrack Programs"). work is
// that of one run.
func (s *search) estimateSize(ctx context.Context, root *node, work int64) (err error) {
	const mostWalks, affordable = 200, 1_000_000
	limit := min(mostRuns, mostWork/float64(max(1, work)))
	walks := min(mostWalks, int64(len(root.children)), max(1, affordable/max(1, work)))
	random := s.sc.Seed.Stream("estimate")
	s.estimate = 1
	for walk := range walks {
		// The first steps are spread evenly, since early choices have far more below them.
		n, width, pick := root, 1.0, (float64(walk)+random.Float64())/float64(walks)
		for ; len(n.children) > 0; pick = random.Float64() {
			width *= float64(len(n.children))
			if s.estimate += width / float64(walks); s.estimate > limit {
				return s.hopeless(fmt.Sprintf("it takes more than %s runs", round(limit)))
			}
			if n, err = s.child(ctx, n, int(pick*float64(len(n.children)))); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *search) hopeless(why string) error {
	narrow := "shorten it with --duration, or take out interrupts"
	if s.Depth > 0 {
		narrow = "lower --depth, shorten it with --duration, name fewer --faults, or list the targets under soak: {links: [...], devices: [...]}"
	}
	return fmt.Errorf("%s is too large to explore at depth %d, as %s: %s; spwemu soak samples a scenario of any size", s.sc.Name, s.Depth, why, narrow)
}

func (s *search) notice() string {
	if len(s.root.children) == 0 {
		return "exploring 1 run"
	}
	return fmt.Sprintf("exploring about %s runs", round(s.estimate))
}

// round writes a number to two digits.
func round(runs float64) string {
	step := math.Pow(10, max(0, math.Floor(math.Log10(runs))-1))
	digits := fmt.Sprintf("%.0f", math.Round(runs/step)*step)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}
