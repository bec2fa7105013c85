package nodecore

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/spw"
)

func TestTimeTreeFindsWhatAskingEachInTurnFinds(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for flows := 1; flows < 20; flows++ {
		tree, times := newTimeTree(flows), slices.Repeat([]spw.Time{spw.Never}, flows)
		for range 200 {
			place, from := r.IntN(flows), r.IntN(flows+1)
			times[place] = spw.Time(r.IntN(20))
			tree.set(place, times[place])
			now, want := slices.Min(times)+spw.Time(r.IntN(3)), from%flows
			for times[want] > now {
				want = (want + 1) % flows
			}
			if got := tree.nextDue(now, from); got != want || tree.earliest() != slices.Min(times) {
				t.Fatalf("%d at %d, from %d: got %d, want %d", times, now, from, got, want)
			}
		}
	}
}
