// Package draw makes the fault plan of a seed: a random subset of the kinds, at
// random strengths, aimed at the moments that a survey of the scenario found.
// Every fault that it draws heals. It imports model, timing, faults, port and the vocabulary.
//
// It is the emulator's inside and not for import.
package draw

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// DefaultKinds is the faults that the protocol promises to survive.
func DefaultKinds() []model.FaultKind { return []model.FaultKind{model.Disconnect, model.ParityError} }

const defaultMaxFaults = 6

// Drawer draws the plans of one scenario. It is safe for concurrent use.
type Drawer struct {
	// Kinds is those asked for that have something to strike, and Idle the rest.
	Kinds, Idle []model.FaultKind

	sc             *model.Scenario
	moments        [][]moment // by occasion, without those that never came
	waves          []spw.Time // when interrupts arrive, in order
	wires          targets[spw.Endpoint]
	devices, nodes targets[spw.DeviceID]
}

// Drawer is for when the surveyed run is over.
func (s *Survey) Drawer() *Drawer {
	d := &Drawer{sc: s.sc}
	d.findTargets(s)
	for _, sample := range s.moments {
		if len(sample) > 0 {
			d.moments = append(d.moments, sample)
		}
	}
	for _, m := range s.moments[interruptArrives] {
		d.waves = append(d.waves, m.at)
	}
	slices.Sort(d.waves)
	kinds := s.sc.Soak.Kinds
	if kinds == nil {
		kinds = DefaultKinds()
	}
	for _, kind := range kinds {
		if kind.OnWire() && len(d.wires.list) > 0 || !kind.OnWire() && len(d.victims(kind).list) > 0 {
			d.Kinds = append(d.Kinds, kind)
		} else {
			d.Idle = append(d.Idle, kind)
		}
	}
	return d
}

// victims is the devices that a kind may strike.
func (d *Drawer) victims(kind model.FaultKind) *targets[spw.DeviceID] {
	if kind.Traits().Strikes == model.ANode {
		return &d.nodes
	}
	return &d.devices
}

// MayStrikeLink reports whether some plan may hold a fault of the link.
func (d *Drawer) MayStrikeLink(l model.Link) bool {
	return slices.ContainsFunc(d.Kinds, model.FaultKind.OnWire) && (d.wires.has[l.Ends[0]] || d.wires.has[l.Ends[1]])
}

// MayStrikeDevice reports whether some plan may hold a fault of the device.
func (d *Drawer) MayStrikeDevice(id spw.DeviceID) bool {
	return slices.ContainsFunc(d.Kinds, func(k model.FaultKind) bool { return !k.OnWire() && d.victims(k).has[id] })
}

// Plan is the faults of a seed, in order of time. Each attempt gives another plan.
func (d *Drawer) Plan(seed spw.Seed, attempt int) []model.Fault {
	p := planner{Drawer: d, random: random{seed.Stream(fmt.Sprint("soak ", attempt))}}
	// Leaving kinds out lets the rest go deeper than an even mix would.
	kinds := slices.Clone(d.Kinds)
	p.Shuffle(len(kinds), func(i, j int) { kinds[i], kinds[j] = kinds[j], kinds[i] })
	kinds = kinds[:p.count(len(kinds))]
	p.longest = p.span(4*ShortestOutage, max(d.sc.Duration/2, 4*ShortestOutage))

	plan := make([]model.Fault, p.count(cmp.Or(d.sc.Soak.MaxFaults, defaultMaxFaults)))
	var m moment
	for i := range plan {
		if i == 0 || p.oneIn(3) {
			m = p.freshMoment()
		} else {
			m = p.sequel(m, &plan[i-1])
		}
		plan[i] = p.fault(pick(p.random, kinds), m)
	}
	slices.SortStableFunc(plan, func(a, b model.Fault) int { return cmp.Compare(a.At, b.At) })
	return plan
}

// planner draws one plan.
type planner struct {
	*Drawer
	random
	longest spw.Time // that a fault of this plan lasts
}
