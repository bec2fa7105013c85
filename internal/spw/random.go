package spw

import (
	"hash/fnv"
	"math/rand/v2"
)

// Seed fixes every random draw of a run.
type Seed uint64

// Stream is the random stream of whatever bears this name. Each user has its
// own, so that removing one from a scenario leaves the others' draws alone.
func (s Seed) Stream(name string) *rand.Rand {
	h := fnv.New64a()
	_, _ = h.Write([]byte(name)) // a hash never fails
	// PCG needs well-mixed state, and seeds are small consecutive numbers.
	return rand.New(rand.NewPCG(Mix(uint64(s)), Mix(h.Sum64()^uint64(s))))
}

// Mix spreads every bit of x over the whole word, and loses none.
func Mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
