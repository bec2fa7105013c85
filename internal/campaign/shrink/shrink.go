// Package shrink makes a failing scenario as small as it will go. It tries one
// edit after another and keeps those after which it still fails, so the outcome
// depends on nothing but the scenario. It imports scenarios, draw, run and result.
//
// It is the emulator's inside and not for import.
package shrink

import (
	"bytes"
	"context"
	"slices"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/scenarios"
)

// Test runs a scenario, and gives the violation that is looked for, or nil.
type Test func(context.Context, *model.Scenario) *result.Violation

// budget is the most edits that are tried on one scenario.
const budget = 2000

type shrinker struct {
	test   func(*model.Scenario) *result.Violation
	halted func() bool
	doc    *scenarios.Document
	sc     *model.Scenario
	breach *result.Violation
	tries  int
}

// Shrink gives the smallest scenario that it finds to fail, and its violation.
// One that does not fail comes back as it is, with nil. If the context ends, it
// gives the smallest so far.
func Shrink(ctx context.Context, doc *scenarios.Document, test Test) (*scenarios.Document, *result.Violation) {
	sc, err := doc.Resolve()
	if err != nil {
		return doc, nil
	}
	s := &shrinker{
		doc: doc, sc: sc, breach: test(context.WithoutCancel(ctx), sc),
		test:   func(sc *model.Scenario) *result.Violation { return test(ctx, sc) },
		halted: func() bool { return ctx.Err() != nil },
	}
	for before := []byte(nil); s.breach != nil && !bytes.Equal(before, s.doc.Marshal()); {
		before = s.doc.Marshal()
		// What makes the later tries quick comes first.
		for _, pass := range []func(){s.narrowRequirements, s.shorten, s.dropFaults, s.dropWorkload, s.advanceFaults, s.weakenFaults, s.prune} {
			pass()
		}
		s.try(func(d *scenarios.Document) { d.Seed = nil })
	}
	return s.doc, s.breach
}

// try keeps an edit if the scenario is still valid and still fails.
func (s *shrinker) try(edit func(d *scenarios.Document)) bool {
	if s.tries++; s.tries > budget || s.halted() {
		return false
	}
	doc := s.doc.Clone()
	edit(doc)
	sc, err := doc.Resolve()
	if err != nil || neverHealing(sc) > neverHealing(s.sc) {
		return false
	}
	breach := s.test(sc)
	if breach == nil {
		return false
	}
	s.doc, s.sc, s.breach = doc, sc, breach
	return true
}

// neverHealing counts the faults that a run will not see the end of. An edit
// that makes one would show a different failure.
func neverHealing(sc *model.Scenario) (n int) {
	for i := range sc.Faults {
		if run.Outlasts(sc, &sc.Faults[i]) {
			n++
		}
	}
	return n
}

// dropFrom takes entries out of a list, in ever smaller stretches, and leaves at least some.
func dropFrom[T any](s *shrinker, least int, list func(d *scenarios.Document) *[]T) {
	dropWith(s, least, list, func(*scenarios.Document) {})
}

// dropWith also mends what referred to the entries.
func dropWith[T any](s *shrinker, least int, list func(d *scenarios.Document) *[]T, mend func(d *scenarios.Document)) {
	for stretch := len(*list(s.doc)); stretch > 0; stretch /= 2 {
		for end := len(*list(s.doc)); end > 0; end -= stretch {
			start := max(0, end-stretch)
			if len(*list(s.doc))-(end-start) < least {
				continue
			}
			s.try(func(d *scenarios.Document) {
				if *list(d) = slices.Delete(*list(d), start, end); len(*list(d)) == 0 {
					*list(d) = nil
				}
				mend(d)
			})
		}
	}
}

// lower sets a time to the first round value, from least up, that still fails.
func (s *shrinker) lower(least, now spw.Time, set func(d *scenarios.Document, t spw.Time)) {
	for decade := spw.Microsecond; decade < now; decade *= 10 {
		for _, t := range []spw.Time{decade, 2 * decade, 5 * decade} {
			if t >= least && t < now && s.try(func(d *scenarios.Document) { set(d, t) }) {
				return
			}
		}
	}
	s.round(least, now, set)
}

// round sets a time to the nearby value with the fewest digits that still fails.
func (s *shrinker) round(least, now spw.Time, set func(d *scenarios.Document, t spw.Time)) {
	step := spw.Nanosecond
	for step*10 <= now {
		step *= 10
	}
	for ; step >= spw.Nanosecond && now%step != 0; step /= 10 {
		below := now / step * step
		for _, t := range []spw.Time{below, below + step} {
			if t >= least && s.try(func(d *scenarios.Document) { set(d, t) }) {
				return
			}
		}
	}
}
