package soak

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
