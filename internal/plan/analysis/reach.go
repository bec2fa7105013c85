package analysis

import (
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/flood"
	"github.com/spwemu/spwemu/internal/spw"
)

func sourcesOf(in *model.Interrupt) []spw.DeviceID {
	var nodes []spw.DeviceID
	for _, source := range in.Sources {
		nodes = append(nodes, source.Node)
	}
	return distinct(nodes)
}

// powered leaves out the cold spares among some nodes, unless all are off.
func powered(v flood.View, nodes []spw.DeviceID) []spw.DeviceID {
	on := slices.DeleteFunc(slices.Clone(nodes), func(d spw.DeviceID) bool { return v.OptionsOf(d).Off })
	if len(on) == 0 {
		return nodes
	}
	return on
}

func (a *analyzer) checkSources(in *model.Interrupt) {
	for _, s := range a.stages.all {
		on := slices.DeleteFunc(sourcesOf(in), func(d spw.DeviceID) bool { return s.OptionsOf(d).Off })
		if !in.Unack && len(on) > 1 {
			severity := Error
			if s.reaction {
				severity = Note // it may answer the death of the first
			}
			a.report(SeveralSources, severity, at(on...), fmt.Sprintf(
				"%sinterrupt %d is raised by %s, but acknowledgement mode allows one source (Spec 2.3.1a); give each its own id, or use mode: unack",
				a.stages.when(s), in.ID, a.names(on)))
			return
		}
	}
}

// missed maps each handler to the sources whose interrupt does not get to its host.
func missed(v flood.View, in *model.Interrupt) map[spw.DeviceID][]spw.DeviceID {
	g, roots, leaves := fromFewer(v, spw.InterruptCode(in.ID), powered(v, sourcesOf(in)), powered(v, in.Handlers))
	masked := func(handler spw.DeviceID) bool { return v.OptionsOf(handler).Masked.Has(in.ID) }
	var reach flood.Reach
	missedFrom := func(starts ...spw.DeviceID) []spw.DeviceID {
		g.spread(&reach, starts...)
		return slices.DeleteFunc(slices.Clone(leaves), func(leaf spw.DeviceID) bool {
			return reach.Has(leaf) && (g.way == backward || !masked(leaf))
		})
	}
	regions, byRegions := newRegions(g), map[string][]spw.DeviceID{}
	misses := map[spw.DeviceID][]spw.DeviceID{}
	for _, root := range roots {
		entered, ok := regions.entered(root)
		key := fmt.Sprint(entered)
		others, known := byRegions[key]
		switch {
		case g.way == backward && masked(root):
			others = leaves
		case !ok:
			others = missedFrom(root)
		case !known:
			others = missedFrom(entered...)
			byRegions[key] = others
		}
		for _, leaf := range others {
			if pair := [...]spw.DeviceID{root, leaf}; root != leaf {
				source, handler := pair[g.way], pair[1-g.way]
				misses[handler] = append(misses[handler], source)
			}
		}
	}
	return misses
}

func (a *analyzer) checkHandlers(in *model.Interrupt) {
	type failure struct {
		first   stage
		sources []spw.DeviceID
		stages  int
	}
	failures := map[spw.DeviceID]*failure{}
	for _, s := range a.stages.all {
		for handler, sources := range missed(s.View, in) {
			if failures[handler] == nil {
				failures[handler] = &failure{first: s, sources: sources}
			}
			failures[handler].stages++
		}
	}
	for _, handler := range in.Handlers {
		if f := failures[handler]; f != nil {
			why, where := a.blame(f.first.View, spw.InterruptCode(in.ID), f.sources[0], handler)
			a.report(UnreachableHandler, a.stages.severity(f.stages), where, fmt.Sprintf("%sinterrupt %d from %s cannot reach its handler %s: %s",
				a.stages.when(f.first), in.ID, a.names(f.sources), a.name(handler), why))
		}
	}
}

// checkAcks finds a source that is served but never told so. An acknowledge passes
// only routers whose bit the interrupt has set.
func (a *analyzer) checkAcks(in *model.Interrupt) {
	if in.Unack {
		return
	}
	var set, back flood.Reach
	for _, s := range a.stages.all {
		sources := powered(s.View, sourcesOf(in))
		if len(sources) != 1 {
			continue
		}
		source := sources[0]
		set.From(s.View, spw.InterruptCode(in.ID), source)
		served := slices.DeleteFunc(slices.Clone(in.Handlers), func(h spw.DeviceID) bool {
			return h == source || !set.Has(h) || s.OptionsOf(h).Masked.Has(in.ID)
		})
		within := s.View
		within.Usable = func(link model.LinkID) bool {
			ends := a.Links[link].Ends
			return s.Usable(link) && set.Has(ends[0].Device) && set.Has(ends[1].Device)
		}
		if back.From(within, spw.AckCode(in.ID), served...); len(served) > 0 && !back.Has(source) {
			why, where := a.blame(within, spw.AckCode(in.ID), served[0], source)
			a.report(UnreachableSource, Warning, where, fmt.Sprintf("%sacknowledge %d from %s cannot get back to %s, so every raise will time out: %s",
				a.stages.when(s), in.ID, a.names(served), a.name(source), why))
			return
		}
	}
}
