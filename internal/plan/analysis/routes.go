package analysis

import (
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/routing"
)

var routeChecks = map[routing.Kind]Check{
	routing.UnreachableFlow:    UnreachableFlow,
	routing.LossyFlow:          UnreachableFlow,
	routing.UnreachableAddress: UnreachableAddress,
	routing.RoutingLoop:        RoutingLoop,
	routing.DependencyCycle:    DependencyCycle,
}

// checkRoutes reports each problem at the first stage that has it.
func (a *analyzer) checkRoutes() {
	routed := slices.ContainsFunc(a.Devices, func(d model.Device) bool { return len(d.Options.Routes) > 0 }) ||
		slices.ContainsFunc(a.Changes, func(c model.Change) bool { return len(c.Options.Routes) > 0 })
	problems := make([][]routing.Problem, len(a.stages.all))
	failed := make([]int, len(a.Traffic))
	for i, s := range a.stages.all {
		problems[i] = a.tables.After(s.changes).Check(a.Traffic)
		for _, p := range problems[i] {
			if p.Kind == routing.UnreachableFlow {
				failed[p.Flow]++
			}
		}
	}
	told := map[string]bool{}
	for i, s := range a.stages.all {
		for _, p := range problems[i] {
			severity := Warning
			if p.Kind == routing.UnreachableFlow {
				severity = a.stages.severity(failed[p.Flow])
			} else if p.Kind == routing.UnreachableAddress && !routed {
				severity = Note // the network is in parts, as redundant ones often are
			}
			if !told[p.Explanation] {
				a.report(routeChecks[p.Kind], severity, place{p.Devices, p.Links}, a.stages.when(s)+p.Explanation)
			}
			told[p.Explanation] = true
		}
	}
}
