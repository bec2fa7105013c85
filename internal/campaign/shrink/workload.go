package shrink

import (
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/scenarios"
)

// linksUp is a round time by which the links have started.
const linksUp = 50 * spw.Microsecond

// shorten ends the run as soon as it can. Every fault must still be due.
func (s *shrinker) shorten() {
	least := linksUp
	for _, f := range s.sc.Faults {
		if f.At < spw.Time(s.breach.At)*spw.Nanosecond {
			least = max(least, f.At+1)
		}
	}
	s.lower(min(least, s.sc.Duration), s.sc.Duration, func(d *scenarios.Document, t spw.Time) {
		d.Duration = &t
		d.Faults = without(d.Faults, func(f scenarios.Fault) bool { return f.At != nil && *f.At >= t })
	})
}

func (s *shrinker) dropWorkload() {
	dropFrom(s, 0, func(d *scenarios.Document) *[]scenarios.Traffic { return &d.Traffic })
	if s.doc.TimeCodes != nil {
		s.try(func(d *scenarios.Document) { d.TimeCodes = nil })
	}
	s.dropChanges()
	dropFrom(s, 0, func(d *scenarios.Document) *[]scenarios.Order { return &d.Orders })
	dropFrom(s, 0, func(d *scenarios.Document) *[]scenarios.Input { return &d.Inputs })
	if s.doc.Expect != nil {
		s.try(func(d *scenarios.Document) { d.Expect = nil })
	}
	dropWith(s, 0, func(d *scenarios.Document) *[]scenarios.Interrupt { return &d.Interrupts }, forgetUndeclared)
	for i := range s.doc.Interrupts {
		s.narrow(s.doc.Interrupts[i].IDs, func(d *scenarios.Document, ids spw.IDSet) {
			d.Interrupts[i].IDs = ids
			forgetUndeclared(d)
		})
		dropFrom(s, 1, func(d *scenarios.Document) *[]string { return &d.Interrupts[i].Sources })
		dropFrom(s, 1, func(d *scenarios.Document) *[]string { return &d.Interrupts[i].Handlers })
		dropFrom(s, 1, func(d *scenarios.Document) *[]spw.Time { return &d.Interrupts[i].At })
	}
	for i := range s.doc.Traffic {
		dropFrom(s, 1, func(d *scenarios.Document) *[]string { return &d.Traffic[i].From })
		dropFrom(s, 1, func(d *scenarios.Document) *[]string { return &d.Traffic[i].To })
		dropFrom(s, 1, func(d *scenarios.Document) *[]spw.Time { return &d.Traffic[i].At })
	}
}

// forgetUndeclared drops the deadlines of interrupts that are gone, and the
// traffic that waited for them.
func forgetUndeclared(d *scenarios.Document) {
	declared := func(ids spw.IDSet) spw.IDSet {
		for id := range ids.All() {
			if !slices.ContainsFunc(d.Interrupts, func(in scenarios.Interrupt) bool { return in.IDs.Has(id) }) {
				ids = ids.Without(id)
			}
		}
		return ids
	}
	for _, flow := range d.Traffic {
		if flow.OnInterrupt != nil {
			*flow.OnInterrupt = declared(*flow.OnInterrupt)
		}
	}
	d.Traffic = without(d.Traffic, func(t scenarios.Traffic) bool { return t.OnInterrupt != nil && t.OnInterrupt.Len() == 0 })
	if d.Expect == nil {
		return
	}
	for i := range d.Expect.Interrupts {
		d.Expect.Interrupts[i].IDs = declared(d.Expect.Interrupts[i].IDs)
	}
	d.Expect.Interrupts = without(d.Expect.Interrupts, func(d scenarios.Deadline) bool { return d.IDs.Len() == 0 })
}
