// Package violation records the rules that a run broke, each with its story. It
// imports model and the vocabulary.
//
// It is the emulator's inside and not for import.
package violation

import (
	"cmp"
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// Violation is a broken rule and how it came about.
type Violation struct {
	Rule   model.Rule
	At     spw.Time
	Device spw.DeviceID
	IDs    spw.IDSet       // the identifier concerned, if any
	Missed model.FlowBound // the requirement on a flow, if any
	// Count is how often the rule was broken here; the story is of the first
	// time or, for a bound on a flow, of the worst or the commonest.
	Count    int64
	Headline string
	Story    []Step // in order of time
	Hints    []string
	// Chain is the wires on which packets wait, each for the next, by their
	// receiving ends. In a cycle the last waits for the first.
	Chain []spw.Endpoint
}

// perRule is how many places are listed for one rule, or for one kind of bound
// on flows. Later ones add to the count of the last.
const perRule = 10

// List is the violations of one run.
type List struct {
	byRule map[model.Rule][]*Violation
	causes func(v *Violation) []Step
}

// NewList makes an empty list. Each story is given the steps that causes finds for it.
func NewList(causes func(v *Violation) []Step) *List {
	return &List{byRule: map[model.Rule][]*Violation{}, causes: causes}
}

// Add notes a broken rule, once or as often as its Count says. If it is new in
// this place, tell fills in the story.
func (l *List) Add(v Violation, tell func(v *Violation)) {
	known, times := l.byRule[v.Rule], max(1, v.Count)
	var places int
	var last *Violation
	for _, old := range known {
		if old.Missed.Bound != v.Missed.Bound {
			continue
		}
		places, last = places+1, old
		if old.Device == v.Device && old.IDs == v.IDs && old.Missed == v.Missed {
			old.Count += times
			return
		}
	}
	if places == perRule {
		last.Count += times
		return
	}
	fresh := v
	fresh.Count = times
	tell(&fresh)
	fresh.Story = slices.Concat(l.causes(&fresh), fresh.Story)
	Sort(fresh.Story)
	l.byRule[v.Rule] = append(known, &fresh)
}

// HasRoom reports whether a violation in this place would be listed as new.
func (l *List) HasRoom(rule model.Rule, d spw.DeviceID, id spw.ID) bool {
	known := l.byRule[rule]
	return len(known) < perRule && !slices.ContainsFunc(known, func(v *Violation) bool { return v.Device == d && v.IDs.Has(id) })
}

// OfCode starts a violation of a rule where and when a code's event happened.
func OfCode(rule model.Rule, e *spw.Event) Violation {
	return Violation{Rule: rule, At: e.At, Device: e.Device, IDs: spw.Only(e.ID())}
}

// All lists what has been found, earliest first.
func (l *List) All() []Violation {
	var all []Violation
	for _, rule := range model.Rules() {
		for _, v := range l.byRule[rule] {
			all = append(all, *v)
		}
	}
	slices.SortStableFunc(all, func(a, b Violation) int { return cmp.Compare(a.At, b.At) })
	return all
}

// Clone is a copy that can be added to without changing the list.
func (l *List) Clone() *List {
	clone := NewList(l.causes)
	for rule, known := range l.byRule {
		for _, v := range known {
			copied := *v
			clone.byRule[rule] = append(clone.byRule[rule], &copied)
		}
	}
	return clone
}
