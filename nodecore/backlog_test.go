package nodecore

import (
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/spw"
)

func TestABacklogIsExactUpToItsLimitAndEvenPastIt(t *testing.T) {
	due := []spw.Time{10, 20, 30, 31, 50, 60, 61, 63, 90}
	for most, want := range map[int][]spw.Time{4: due, 3: {10, 20, 30, 31, 50, 60, 70, 80, 90}} {
		var b backlog
		for _, at := range due {
			b.pushWithin(at, most)
		}
		if b.series.Len() != most {
			t.Errorf("%d series, not %d", b.series.Len(), most)
		}
		var got []spw.Time
		for b.count > 0 {
			at, _ := b.pop()
			got = append(got, at)
		}
		if !slices.Equal(got, want) {
			t.Errorf("in %d series it keeps %v, not %v", most, got, want)
		}
	}
}
