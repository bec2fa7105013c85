package ring_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/ring"
)

func TestAQueueBehavesAsASlice(t *testing.T) {
	for seed := range uint64(50) {
		r := rand.New(rand.NewPCG(seed, 0))
		var q ring.Queue[int]
		var want []int
		for step := range 300 {
			got, wanted := 0, 0
			switch op := r.IntN(100); {
			case op < 58 || len(want) == 0:
				q.Push(step)
				want = append(want, step)
			case op < 85:
				got, wanted, want = q.Pop(), want[0], want[1:]
			case op < 99:
				i := r.IntN(len(want))
				got, wanted = q.Remove(i), want[i]
				want = slices.Delete(want, i, i+1)
			default:
				q.Clear()
				want = nil
			}
			var held []int
			for i := range q.Len() {
				held = append(held, *q.At(i))
			}
			if got != wanted || !slices.Equal(held, want) || len(want) > 0 && *q.Front() != want[0] {
				t.Fatalf("seed %d, step %d: took %d and holds %v, want %d and %v", seed, step, got, held, wanted, want)
			}
		}
	}
}
