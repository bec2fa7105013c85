package fabric

import (
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/nodecore"
)

// interruptRoles is what a node raises and what it handles.
func interruptRoles(sc *model.Scenario, node spw.DeviceID) (sources []nodecore.Source, handlers []nodecore.Handler) {
	for i := range sc.Interrupts {
		in := &sc.Interrupts[i]
		source := nodecore.Source{ID: in.ID, Unack: in.Unack}
		for _, s := range in.Sources {
			if s.Node == node {
				stream := fmt.Sprint("raise ", sc.Network.Name(node), " ", in.ID, " ", len(source.Schedules))
				source.Schedules = append(source.Schedules, s.Schedule.Walk(sc.Duration, sc.Seed, stream))
			}
		}
		if len(source.Schedules) > 0 {
			sources = append(sources, source)
		}
		if slices.Contains(in.Handlers, node) {
			h := nodecore.Handler{ID: in.ID, Unack: in.Unack, Software: in.Software}
			if in.Software.Median > 0 {
				h.Random = sc.Seed.Stream(fmt.Sprint("acknowledge ", sc.Network.Name(node), " ", in.ID))
			}
			handlers = append(handlers, h)
		}
	}
	return sources, handlers
}
