package timing

import (
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// flightTimers is what a network's flight routers do to its times. Each has one
// timeout for all identifiers, and rounds every time up to a tick. The zero value
// is for a network without one.
type flightTimers struct {
	timeout spw.Time // the longest that any identifier needs
	tick    spw.Time // a bound on their ticks
}

// rounded is how long a time that is not off may last.
func (f flightTimers) rounded(t spw.Time) spw.Time {
	if t == 0 {
		return 0
	}
	return t.Plus(f.tick)
}

// resolveWithFlightRouters resolves the times without them, to learn how coarse
// their ticks must be, and then with.
func (p *Plan) resolveWithFlightRouters() (crowded spw.IDSet) {
	p.flight = flightTimers{}
	crowded = p.resolve()
	if !slices.ContainsFunc(p.scenario.Devices, func(d model.Device) bool { return d.Options.Model != config.Generic }) {
		return crowded
	}
	var guard spw.Time
	for _, u := range p.uses {
		guard = max(guard, u.values(ISRChange, p.scopes.routers).most)
	}
	for d := range p.scenario.Devices {
		for _, h := range p.scopes.appendHolders(nil, spw.DeviceID(d)) {
			if o := h.options; o.Model != config.Generic {
				p.flight.tick = max(p.flight.tick, 2*o.Model.Traits().ShortestTick(max(o.Watchdog, p.Longest), guard))
			}
		}
	}
	p.resolve()
	for _, u := range p.uses {
		p.flight.timeout = max(p.flight.timeout, u.auto[RouterTimeout])
	}
	return p.resolve()
}
