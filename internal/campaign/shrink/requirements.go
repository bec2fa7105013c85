package shrink

import (
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/scenarios"
)

// narrowRequirements keeps only the bound on a flow that was missed, if one was.
// An entry that picks no flow is an error, so the others would keep theirs from
// being dropped; and a later edit must not trade this miss for another.
func (s *shrinker) narrowRequirements() {
	if len(s.sc.Expect.Traffic) == 0 {
		return
	}
	missed := s.breach.Found.Missed
	if missed.Bound == "" {
		s.try(func(d *scenarios.Document) { d.Expect.Traffic = nil })
		return
	}
	flow := &s.sc.Traffic[missed.Flow]
	all := s.sc.Expect.Traffic[slices.IndexFunc(s.sc.Expect.Traffic, func(b model.FlowBounds) bool { return b.Flow == missed.Flow })]
	only := scenarios.Requirement{From: []string{s.sc.Devices[flow.From].Name}, To: []string{s.sc.Devices[flow.To].Name}}
	if flow.Name != "" {
		only.Flow = []string{flow.Name}
	}
	switch missed.Bound {
	case model.MaxLatency:
		only.MaxLatency = &all.MaxLatency
	case model.MaxRoundTrip:
		only.MaxRoundTrip = &all.MaxRoundTrip
	case model.MinThroughput:
		only.MinThroughput = all.MinThroughput
	case model.MaxUnsent:
		only.MaxUnsent = &all.MaxUnsent
	case model.MaxFailed:
		only.MaxFailed = &all.MaxFailed
	default:
		only.MaxLost = &all.MaxLost
	}
	s.try(func(d *scenarios.Document) { d.Expect = &scenarios.Expect{Traffic: []scenarios.Requirement{only}} })
}
