package fmea

import (
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// Class is how much a case matters.
type Class string

// The classes.
const (
	// SinglePoint is one failure that does harm to others than the failed device.
	SinglePoint Class = "single_point"
	// Pair is two failures that harm something which neither harms alone.
	Pair Class = "pair"
	// OwnEnd is a failed device that harms only what it sends or receives.
	OwnEnd Class = "own_end"
	// Unrequired cuts off only what the scenario puts no bound on.
	Unrequired Class = "unrequired"
	// Tolerated has effects, but cuts nothing off and breaks nothing.
	Tolerated Class = "tolerated"
	// Repeat is two failures that do only what they do alone.
	Repeat Class = "repeat"
	// NoEffect is a run whose services fare as if nothing had failed.
	NoEffect Class = "no_effect"
)

// classes is in the order of a summary.
var classes = []Class{SinglePoint, Pair, OwnEnd, Unrequired, Tolerated, Repeat, NoEffect}

// gravity ranks what befalls a service.
type gravity uint8

const (
	unharmed gravity = iota
	disturbed
	// unrequiredCut is the cutting off of a service with no requirement, where others have one.
	unrequiredCut
	harmed
)

// victim is a service, a rule or a reaction. A requirement of an interrupt concerns the
// identifier as a whole.
type victim struct {
	rule    model.Rule
	change  spw.ChangeIndex
	service int
	id      spw.ID // if service is wholeInterrupt
}

const (
	wholeInterrupt = -1
	noService      = -2
)

// toll is how gravely a case struck each of its victims.
type toll map[victim]gravity

func (a *analysis) hasRequirements() bool {
	return len(a.sc.Expect.Deadlines)+len(a.sc.Expect.Traffic) > 0
}

func (a *analysis) toll(e *effects) toll {
	t := toll{}
	for _, l := range e.Losses {
		switch s, v := &a.services.list[l.Service], (victim{service: l.Service}); {
		case !l.CutOff:
			t[v] = disturbed
		case !s.required && a.hasRequirements():
			t[v] = unrequiredCut
		case s.flow == spw.NoFlow:
			t[v], t[victim{service: wholeInterrupt, id: s.id}] = harmed, harmed
		default:
			t[v] = harmed
		}
	}
	for _, m := range e.Misses {
		if q := &a.baseline.Requirements[m.Requirement]; q.Flow != nil {
			t[victim{service: *q.Flow}] = harmed
		} else {
			t[victim{service: wholeInterrupt, id: *q.ID}] = harmed
		}
	}
	for _, r := range e.Reactions {
		t[victim{service: noService, change: r.Change}] = disturbed
	}
	for _, b := range e.Breaches {
		t[victim{service: noService, rule: b.Rule}] = harmed
	}
	return t
}

// worst is the gravest that befell a victim which is not excused.
func (t toll) worst(excused func(victim) bool) (g gravity) {
	for v, befell := range t {
		if befell > g && (excused == nil || !excused(v)) {
			g = befell
		}
	}
	return g
}

// isOwn reports whether a victim starts or ends at the device that failed.
func (a *analysis) isOwn(v victim, f failure) bool {
	ends := func(s service) bool { return f.isOf(s.from) || f.isOf(s.to) }
	switch v.service {
	case noService:
		return false
	case wholeInterrupt:
		return slices.ContainsFunc(a.services.list[len(a.sc.Traffic):], func(s service) bool { return s.id == v.id && ends(s) })
	default:
		return ends(a.services.list[v.service])
	}
}

func (a *analysis) classifyOne(f failure, t toll) Class {
	all, others := t.worst(nil), t.worst(func(v victim) bool { return a.isOwn(v, f) })
	switch {
	case others == harmed:
		return SinglePoint
	case others == unrequiredCut && all < harmed:
		return Unrequired
	case all > disturbed:
		return OwnEnd
	case all == disturbed:
		return Tolerated
	default:
		return NoEffect
	}
}

// classifyTwo takes the tolls of the pair, and of each of the two alone.
func classifyTwo(both, first, second toll) Class {
	all, added := both.worst(nil), both.worst(func(v victim) bool { return both[v] <= max(first[v], second[v]) })
	switch {
	case all == unharmed:
		return NoEffect
	case added == harmed:
		return Pair
	case added < all:
		return Repeat
	case added == unrequiredCut:
		return Unrequired
	default:
		return Tolerated
	}
}
