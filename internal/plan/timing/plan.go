// Package timing bounds how long a wave of codes lives, and from that chooses
// and judges every time of the interrupt mechanism. It imports model, config
// and the vocabulary.
//
// It is the emulator's inside and not for import.
package timing

import (
	"sync"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// Plan is the bounds and the times of one scenario. It is safe for concurrent use.
type Plan struct {
	// Latency bounds the time from a request to any of its handlers' hosts.
	Latency spw.Time
	// Wave bounds the time from a request until its last copy has arrived anywhere.
	Wave spw.Time
	// Wait bounds the time that a code waits at any one output.
	Wait spw.Time
	// Longest bounds the time from a raise until every ISR bit, guard and gap
	// that it caused has run out.
	Longest  spw.Time
	Defaults Defaults

	scenario   *model.Scenario
	scopes     scopes
	flight     flightTimers
	uses       [spw.MostIDs]*use
	undeclared *use
	handles    []spw.IDSet // by device
	saturated  string      // names a wire that time-codes can fill

	mutex  sync.Mutex
	tables map[tableKey]*config.TimeTable
}

// Defaults is the times that hold where no interrupt or device says otherwise.
type Defaults struct {
	HandlerDelay, SourceGap    spw.Time
	RouterTimeout, NodeTimeout spw.Time
	ISRChange                  spw.Time // 0 is off
}

// NewPlan bounds the scenario's waves and resolves its times.
func NewPlan(s *model.Scenario) *Plan {
	p := &Plan{
		scenario: s,
		scopes:   newScopes(s),
		handles:  make([]spw.IDSet, len(s.Devices)),
		tables:   map[tableKey]*config.TimeTable{},
	}
	for _, in := range s.Interrupts {
		for _, handler := range in.Handlers {
			p.handles[handler] = p.handles[handler].With(in.ID)
		}
	}
	tree := newBlockTree(&s.Network)
	origins := p.origins()
	outputs := newOutputs(s, tree)
	p.saturated = outputs.saturated()

	// An identifier whose codes follow each other closely counts twice. That
	// lengthens the wave, which may make another's times short in turn.
	var twice spw.IDSet
	routed := s.Signalling.Traits().Routed && len(s.Interrupts) > 0
	for {
		outputs.ahead = max(0, len(s.Interrupts)-1+twice.Len())
		if len(s.Interrupts) == twice.Len() {
			outputs.ahead = max(0, outputs.ahead-1) // nor does a code wait for its own second
		}
		p.Wait = outputs.weigh(tree)
		p.Wave = max(tree.longest(origins, anywhere), startingNULL)
		if routed {
			p.Wave = startingNULL
			for i := range s.Interrupts {
				p.Wave = max(p.Wave, outputs.across(s.Interrupts[i].Tree))
			}
		}
		crowded := p.resolveWithFlightRouters()
		if crowded.Less(twice).Empty() {
			break
		}
		twice = twice.Or(crowded)
	}
	p.boundLatencies(tree, &outputs)
	p.Defaults = p.undeclared.defaults()
	return p
}

func (u *use) defaults() Defaults {
	var none config.Timing
	return Defaults{
		HandlerDelay:  u.value(HandlerDelay, &none),
		SourceGap:     u.value(SourceGap, &none),
		RouterTimeout: u.value(RouterTimeout, &none),
		NodeTimeout:   u.value(NodeTimeout, &none),
		ISRChange:     u.value(ISRChange, &none),
	}
}

// LatencyOf is Latency for one identifier: 0 if no path leads to a handler.
func (p *Plan) LatencyOf(id spw.ID) spw.Time { return p.uses[id].latency }

// origins marks the nodes that start waves: all, when no interrupt is declared.
func (p *Plan) origins() nodeSet {
	if len(p.scenario.Interrupts) == 0 {
		return anywhere
	}
	origins := make(nodeSet, len(p.scenario.Devices))
	for _, in := range p.scenario.Interrupts {
		for _, source := range in.Sources {
			origins[source.Node] = true
		}
		for _, handler := range in.Handlers {
			origins[handler] = true
		}
	}
	return origins
}

// resolve works out every identifier's times from the bounds, and returns the
// identifiers that may put two codes ahead of another's.
func (p *Plan) resolve() (crowded spw.IDSet) {
	p.undeclared = p.newUse(&model.Interrupt{})
	p.Longest = p.undeclared.longest
	for id := range p.uses {
		p.uses[id] = p.undeclared
	}
	for i := range p.scenario.Interrupts {
		u := p.newUse(&p.scenario.Interrupts[i])
		p.uses[u.ID] = u
		p.Longest = max(p.Longest, u.longest)
		if u.closest < p.Wave.Plus(p.Wait) {
			crowded = crowded.With(u.ID)
		}
	}
	return crowded
}

func (p *Plan) boundLatencies(tree *blockTree, o *outputs) {
	sources, handlers := make(nodeSet, len(p.handles)), make(nodeSet, len(p.handles))
	for _, in := range p.scenario.Interrupts {
		clear(sources)
		clear(handlers)
		for _, source := range in.Sources {
			sources[source.Node] = true
		}
		for _, handler := range in.Handlers {
			handlers[handler] = true
		}
		u := p.uses[in.ID]
		u.latency = max(0, tree.longest(sources, handlers))
		if p.scenario.Signalling.Traits().Routed {
			u.latency = min(u.latency, o.across(in.Tree))
		}
		p.Latency = max(p.Latency, u.latency)
	}
}
