package campaign

import "testing"

func TestReachIsTheFewestRunsThatGiveAShare(t *testing.T) {
	for _, s := range []Shard{Whole, {1, 4}, {2, 4}, {4, 4}} {
		for share := int64(1); share < 5; share++ {
			if runs := s.Reach(share); s.Share(runs) != share || s.Share(runs-1) != share-1 {
				t.Errorf("shard %s reaches a share of %d with %d runs", s, share, runs)
			}
		}
	}
}

func TestShardsShareEveryRunOnce(t *testing.T) {
	for of := int64(1); of <= 5; of++ {
		for runs := range int64(12) {
			made := map[int64]int{}
			for number := int64(1); number <= of; number++ {
				for nth := range (Shard{number, of}).Share(runs) {
					made[Shard{number, of}.caseNumber(nth)]++
				}
			}
			for place := range runs {
				if made[place] != 1 || len(made) != int(runs) {
					t.Fatalf("%d shards of %d runs make %v", of, runs, made)
				}
			}
		}
	}
}
