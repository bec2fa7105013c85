package shrink

import (
	"slices"

	"github.com/spwemu/spwemu/internal/campaign/soak/draw"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/scenarios"
)

func (s *shrinker) dropFaults() {
	dropFrom(s, 0, func(d *scenarios.Document) *[]scenarios.Fault { return &d.Faults })
}

// advanceFaults moves all the faults earlier by whole periods of the workload,
// so that they meet the same moments in a shorter run.
func (s *shrinker) advanceFaults() {
	for _, period := range s.periods() {
		first := spw.Never
		for _, f := range s.sc.Faults {
			if f.At > 0 {
				first = min(first, f.At)
			}
		}
		if first == spw.Never {
			return
		}
		most := first / period
		for _, n := range slices.Compact([]spw.Time{most, most - 1, most - 2, most / 2}) {
			if n > 0 && s.try(func(d *scenarios.Document) { advance(d, n*period) }) {
				break
			}
		}
	}
}

func advance(d *scenarios.Document, by spw.Time) {
	for _, f := range d.Faults {
		if f.At != nil && *f.At > 0 {
			*f.At -= by
		}
	}
}

func (s *shrinker) periods() (periods []spw.Time) {
	for _, in := range s.sc.Interrupts {
		for _, source := range in.Sources {
			periods = append(periods, source.Schedule.Every)
		}
	}
	for _, flow := range s.sc.Traffic {
		periods = append(periods, flow.Schedule.Every)
	}
	if s.sc.TimeCodes != nil {
		periods = append(periods, s.sc.TimeCodes.Schedule.Every)
	}
	slices.Sort(periods)
	return slices.DeleteFunc(slices.Compact(periods), func(t spw.Time) bool { return t == 0 })
}

func (s *shrinker) weakenFaults() {
	for i := range s.doc.Faults {
		s.simplify(i)
		f := s.doc.Faults[i]
		if f.For > 0 {
			s.lower(min(f.For, draw.ShortestOutage), f.For, func(d *scenarios.Document, t spw.Time) { d.Faults[i].For = t })
		}
		if f.At != nil {
			s.lower(min(*f.At, linksUp), *f.At, func(d *scenarios.Document, t spw.Time) { d.Faults[i].At = &t })
		}
		s.round(1, f.Every, func(d *scenarios.Document, t spw.Time) { d.Faults[i].Every = t })
		if f.IDs != nil {
			s.narrow(*f.IDs, func(d *scenarios.Document, ids spw.IDSet) { d.Faults[i].IDs = &ids })
		}
	}
}

// simplify takes from a fault each key that it can do without.
func (s *shrinker) simplify(i int) {
	edit := func(applies bool, change func(f *scenarios.Fault)) {
		if applies {
			s.try(func(d *scenarios.Document) { change(&d.Faults[i]) })
		}
	}
	f := s.doc.Faults[i]
	edit(f.When != nil && f.When.Nth > 1, func(f *scenarios.Fault) { f.When.Nth = 0 })
	edit(f.When != nil && f.At != nil, func(f *scenarios.Fault) { f.At = nil })
	edit(f.Every > 0, func(f *scenarios.Fault) { f.Every = 0 })
	edit(f.Kind == model.Reset && f.For > 0, func(f *scenarios.Fault) { f.For = 0 })
}

// narrow keeps one of some identifiers, if one will do.
func (s *shrinker) narrow(ids spw.IDSet, set func(d *scenarios.Document, ids spw.IDSet)) {
	if ids.Len() < 2 {
		return
	}
	var none spw.IDSet
	for id := range ids.All() {
		if s.try(func(d *scenarios.Document) { set(d, none.With(id)) }) {
			return
		}
	}
}
