package config

import (
	"testing"

	"github.com/spwemu/spwemu/internal/spw"
)

func TestSkipIsTakingEachTurn(t *testing.T) {
	for _, s := range []Schedule{{At: []spw.Time{3, 10, 40}}, {Every: 7, Start: 3}, {Every: 5, Count: 3}, {MeanGap: 4}, {}} {
		for before := range spw.Time(60) {
			slow, quick := s.Walk(50, 1, ""), s.Walk(50, 1, "")
			var want int64
			for ; slow.Due() < before; want++ {
				slow.Take()
			}
			if got := quick.Skip(before); got != want || quick.Due() != slow.Due() {
				t.Fatalf("%+v before %d: %d turns, then %d; want %d, then %d", s, before, got, quick.Due(), want, slow.Due())
			}
		}
	}
}

func TestSkipNeedsNoStepForEachTurn(t *testing.T) {
	const turns = int64(spw.Day / spw.Nanosecond)
	for _, s := range []Schedule{{Every: spw.Nanosecond}, {MeanGap: spw.Nanosecond}} {
		c := s.Walk(2*spw.Day, 1, "")
		if got := c.Skip(spw.Day); got < turns-1000 || got > turns+1000 || c.Due() < spw.Day {
			t.Errorf("%+v: %d turns, then %s", s, got, c.Due())
		}
	}
}
