package fabric

import (
	"sync"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/routing"
	"github.com/spwemu/spwemu/internal/spw"
)

// Routes is a scenario's routing tables and the way of each flow. Runs that
// differ only in seed and faults may share one.
type Routes struct {
	tables   func() *routing.Tables // a network without packets never needs them
	ways     []routing.Way
	timeouts []spw.Time // of each flow's RMAP commands
}

// NewRoutes fails if the network has no way at all for some flow.
func NewRoutes(sc *model.Scenario) (*Routes, error) {
	r := defaultRoutes(sc)
	for i, flow := range sc.Traffic {
		way, err := r.tables().Way(flow)
		if err != nil {
			return nil, &model.FlowError{Flow: i, Err: err}
		}
		r.ways = append(r.ways, way)
	}
	if len(sc.Traffic) > 0 {
		r.timeouts = r.tables().Timeouts(sc.Traffic, r.ways)
	}
	return r, nil
}

func defaultRoutes(sc *model.Scenario) *Routes {
	return &Routes{tables: sync.OnceValue(func() *routing.Tables { return routing.NewTables(&sc.Network) })}
}

// table makes a router's table when the router asks for it.
func (r *Routes) table(router spw.DeviceID) func(map[spw.Address]config.Route) *[256]config.Route {
	return func(own map[spw.Address]config.Route) *[256]config.Route { return r.tables().Table(router, own) }
}
