package check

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
	IDs    spw.IDSet // the identifier concerned, if any
	// Count is how often the rule was broken here; the story is of the first time.
	Count    int64
	Headline string
	Story    []Step
	Hints    []string
	// Chain is the wires on which packets wait, each for the next, by their
	// receiving ends. In a cycle the last waits for the first.
	Chain []spw.Endpoint
}

// Step is one line of a story.
type Step struct {
	At     spw.Time
	Device spw.DeviceID
	Text   string
}

// perRule is how many places are listed for one rule. Later ones add to the
// count of the last.
const perRule = 10

type findings struct {
	byRule map[model.Rule][]*Violation
}

// violate notes a broken rule. If it is new in this place, tell fills in the story.
func (c *Checker) violate(v Violation, tell func(v *Violation)) {
	if c.findings.byRule == nil {
		c.findings.byRule = map[model.Rule][]*Violation{}
	}
	known := c.findings.byRule[v.Rule]
	for _, old := range known {
		if old.Device == v.Device && old.IDs == v.IDs {
			old.Count++
			return
		}
	}
	if len(known) == perRule {
		known[perRule-1].Count++
		return
	}
	fresh := v
	fresh.Count = 1
	tell(&fresh)
	c.findings.byRule[v.Rule] = append(known, &fresh)
}

// hasRoom reports whether a violation in this place would be listed as new.
func (f *findings) hasRoom(rule model.Rule, d spw.DeviceID, id spw.ID) bool {
	known := f.byRule[rule]
	return len(known) < perRule && !slices.ContainsFunc(known, func(v *Violation) bool { return v.Device == d && v.IDs.Has(id) })
}

// at starts a violation of a rule where and when a code's event happened.
func at(rule model.Rule, e *spw.Event) Violation {
	return Violation{Rule: rule, At: e.At, Device: e.Device, IDs: spw.Only(e.Code.ID())}
}

// Violations lists what has been found, earliest first.
func (c *Checker) Violations() []Violation {
	var all []Violation
	for _, rule := range model.Rules() {
		for _, v := range c.findings.byRule[rule] {
			all = append(all, *v)
		}
	}
	slices.SortStableFunc(all, func(a, b Violation) int { return cmp.Compare(a.At, b.At) })
	return all
}
