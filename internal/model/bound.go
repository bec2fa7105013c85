package model

import (
	"fmt"
	"iter"

	"github.com/spwemu/spwemu/internal/spw"
)

// Bound is a kind of requirement, by its key in a scenario.
type Bound string

// The bounds.
const (
	MaxLatency    Bound = "max_latency"
	MaxLost       Bound = "max_lost"
	MaxRefused    Bound = "max_refused"
	MaxUnsent     Bound = "max_unsent"
	MinThroughput Bound = "min_throughput"
	MaxRoundTrip  Bound = "max_round_trip"
	MaxFailed     Bound = "max_failed"
)

// FlowBound names one requirement on one flow. The zero value names none.
type FlowBound struct {
	Flow  int // in Scenario.Traffic
	Bound Bound
}

// Unbounded is the requirements on a flow that has none.
func Unbounded(flow int) FlowBounds {
	return FlowBounds{Flow: flow, MaxLatency: spw.Never, MaxRoundTrip: spw.Never, MaxLost: -1, MaxUnsent: -1, MaxFailed: -1}
}

// All yields the bounds that are set.
func (b *FlowBounds) All() iter.Seq[Bound] {
	return func(yield func(Bound) bool) {
		for _, each := range [...]struct {
			Bound
			set bool
		}{
			{MaxLatency, b.MaxLatency != spw.Never}, {MaxLost, b.MaxLost >= 0}, {MaxUnsent, b.MaxUnsent >= 0},
			{MinThroughput, b.MinThroughput > 0}, {MaxRoundTrip, b.MaxRoundTrip != spw.Never}, {MaxFailed, b.MaxFailed >= 0},
		} {
			if each.set && !yield(each.Bound) {
				return
			}
		}
	}
}

// FlowTitle is "science (camera -> memory)", or only the ends of a flow with no name.
func (n *Network) FlowTitle(f *Flow) string {
	ends := n.Name(f.From) + " -> " + n.Name(f.To)
	if f.Name == "" {
		return ends
	}
	return fmt.Sprintf("%s (%s)", f.Name, ends)
}
