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
	// Tolerated has effects, but does no harm.
	Tolerated Class = "tolerated"
	// Repeat is two failures that harm only what they harm alone.
	Repeat Class = "repeat"
	// NoEffect is a run whose services fare as if nothing had failed.
	NoEffect Class = "no_effect"
)

// classes is in the order of a summary.
var classes = []Class{SinglePoint, Pair, OwnEnd, Tolerated, Repeat, NoEffect}

// harm is a broken rule, or else a flow or an interrupt that is cut off or breaks a requirement.
type harm struct {
	rule model.Rule
	flow int // spw.NoFlow for an interrupt
	id   spw.ID
	// cutOff is the place of the service from 1, or 0 for a requirement.
	cutOff int
}

func (a *analysis) hasRequirements() bool {
	return len(a.sc.Expect.Deadlines)+len(a.sc.Expect.Traffic) > 0
}

// harms leaves out a service with no requirement, unless none has one.
func (a *analysis) harms(e *effects) (all []harm) {
	for _, b := range e.Breaches {
		all = append(all, harm{rule: b.Rule})
	}
	for _, m := range e.Misses {
		if q := &a.baseline.Requirements[m.Requirement]; q.Flow != nil {
			all = append(all, harm{flow: *q.Flow})
		} else {
			all = append(all, harm{flow: spw.NoFlow, id: *q.ID})
		}
	}
	for _, l := range e.Losses {
		if s := &a.services.list[l.Service]; l.CutOff && (s.required || !a.hasRequirements()) {
			all = append(all, harm{flow: s.flow, id: s.id, cutOff: l.Service + 1})
		}
	}
	return all
}

// isOwn reports whether a harm is to something that starts or ends at the device that failed.
func (a *analysis) isOwn(h harm, f failure) bool {
	ends := func(s service) bool { return f.isOf(s.from) || f.isOf(s.to) }
	switch {
	case h.rule != "":
		return false
	case h.cutOff > 0:
		return ends(a.services.list[h.cutOff-1])
	case h.flow != spw.NoFlow:
		return ends(a.services.list[h.flow])
	default:
		return slices.ContainsFunc(a.services.list[len(a.sc.Traffic):], func(s service) bool { return s.id == h.id && ends(s) })
	}
}

// harmed is all that a single failure harms. What it cuts off can break any of its requirements.
type harmed map[harm]bool

func newHarmed(harms []harm) harmed {
	set := harmed{}
	for _, h := range harms {
		set[h] = true
		h.cutOff = 0
		set[h] = true
	}
	return set
}

// classify takes what the single failures harm, by their places.
func (a *analysis) classify(failed []int, e *effects, alone map[int]harmed) Class {
	switch harms := a.harms(e); {
	case len(harms) == 0 && len(e.Losses) == 0:
		return NoEffect
	case len(harms) == 0:
		return Tolerated
	case len(failed) > 1:
		if slices.ContainsFunc(harms, func(h harm) bool { return !alone[failed[0]][h] && !alone[failed[1]][h] }) {
			return Pair
		}
		return Repeat
	case slices.ContainsFunc(harms, func(h harm) bool { return !a.isOwn(h, a.failures[failed[0]]) }):
		return SinglePoint
	default:
		return OwnEnd
	}
}
