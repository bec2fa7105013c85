package network

import (
	"maps"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// setting is a part of a device's options that a change may set.
type setting struct {
	name    string
	bearsOn subject
	same    func(a, b *config.Options) bool
}

var settings = [...]setting{
	{"power", codes | packets, func(a, b *config.Options) bool { return a.Off == b.Off }},
	{"support", codes | packets, func(a, b *config.Options) bool { return a.Support == b.Support }},
	{"ports", codes | packets, func(a, b *config.Options) bool {
		return maps.Equal(a.Ports, b.Ports) && a.DisableAfter == b.DisableAfter
	}},
	{"quirks", codes, func(a, b *config.Options) bool { return a.Quirks == b.Quirks }},
	{"code queues", codes, func(a, b *config.Options) bool { return a.Service == b.Service }},
	{"timing", codes, func(a, b *config.Options) bool { return a.Timing == b.Timing && a.AckOnTimeout == b.AckOnTimeout }},
	{"ISR", codes, func(a, b *config.Options) bool { return a.PerLinkISR == b.PerLinkISR }},
	{"handler mask", codes, func(a, b *config.Options) bool { return a.Masked == b.Masked }},
	{"routes", packets, func(a, b *config.Options) bool { return maps.Equal(a.Routes, b.Routes) }},
	{"watchdog", packets, func(a, b *config.Options) bool { return a.Watchdog == b.Watchdog }},
	{"RMAP target", packets, func(a, b *config.Options) bool { return a.Target == b.Target }},
	{"drain", packets, func(a, b *config.Options) bool { return a.Drain == b.Drain }},
}

// optionsAfter is a device's options once it has had its first n changes.
func (s *State) optionsAfter(d spw.DeviceID, n int) *config.Options {
	if n == 0 {
		return &s.Devices[d].Options
	}
	return s.history.changes[d][n-1].options
}

// Outcome is a device's options after a change that the state is yet to observe.
func (s *State) Outcome(e *spw.Event) *config.Options {
	return s.Changes[e.Reconfiguration()].Onto(s.optionsAfter(e.Device, len(s.history.changes[e.Device])))
}

func (s *State) change(e *spw.Event) {
	made, options := s.Changes[e.Reconfiguration()], s.Outcome(e)
	made.At, made.Options = e.At, *options
	s.Made, s.Options[e.Device] = append(s.Made, made), options
	s.history.changes[e.Device] = append(s.history.changes[e.Device], madeChange{*e, options})
}

// describeChange says what a change set and, of a reaction, why.
func (s *State) describeChange(e *spw.Event) string {
	n := slices.IndexFunc(s.history.changes[e.Device], func(c madeChange) bool { return c.Event == *e })
	what := difference(s.optionsAfter(e.Device, n), s.optionsAfter(e.Device, n+1))
	if when := s.Changes[e.Reconfiguration()].When; when != nil {
		return what + ", in reaction to " + s.ConditionText(when)
	}
	return what
}

func difference(before, after *config.Options) string {
	var names []string
	for _, each := range settings {
		if !each.same(before, after) {
			names = append(names, each.name)
		}
	}
	switch {
	case after.Off && !before.Off:
		return "is switched off"
	case before.Off && !after.Off:
		return "is switched on"
	case names == nil:
		return "is reconfigured"
	default:
		return "has its " + strings.Join(names, " and ") + " changed"
	}
}

// changesInForce lists a device's changes that bear on a story: those made
// during it, and for each setting that was not as at first when it began, the
// change that made it so.
func (s *State) changesInForce(d spw.DeviceID, about *scope) (found []spw.Event) {
	all := s.history.changes[d]
	for _, each := range settings {
		for n := len(all); n > 0 && each.bearsOn&about.subject != 0; n-- {
			e, after := all[n-1].Event, s.optionsAfter(d, n)
			if e.At > about.to || each.same(s.optionsAfter(d, n-1), after) {
				continue
			}
			if e.At >= about.from || !each.same(s.optionsAfter(d, 0), after) {
				found = append(found, e)
			}
			if e.At < about.from {
				break
			}
		}
	}
	return found
}
