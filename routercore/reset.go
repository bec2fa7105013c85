package routercore

import (
	"math"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/protocol/registers"
	"github.com/spwemu/spwemu/internal/spw"
)

// restartState is what a reset has done to a router's settings. The generic
// router of 2008 always comes back with the scenario's. A flight router, or one
// of Rev.1, stays blank until RMAP or a change sets it up.
type restartState uint8

const (
	configured restartState = iota
	blank
	blankAgain // it has been handed the scenario's settings, and must drop them
	resetAsked // by RMAP
)

// Reset forgets all that a loss of power would.
func (r *Router) Reset(now spw.Time) {
	r.fifos.Clear()
	r.listed.clear()
	r.isr.Clear(now)
	r.time.Reset()
	r.clearSwitch()
	if r.flight != nil {
		r.flight.own, r.flight.Pending = ownInterrupt{}, 0
	}
	if r.flight != nil || r.options.Standard == config.Rev1 {
		r.restart = blank
	}
}

// catchUp does what a write could not do at once, since it may have come from
// inside the very port that it stops.
func (r *Router) catchUp(now spw.Time) {
	r.configPort.now, r.configPort.soon = now, now
	powered := len(r.setup.Ports) > 0 && r.setup.Ports[0].Powered()
	asked := r.restart == resetAsked
	if asked {
		r.setPorts(now, false)
		r.Reset(now)
		r.configPort.now, r.configPort.soon = now, now
	}
	if asked || r.restart == blankAgain && powered {
		r.dropSettings()
	}
	r.restart, r.behind = min(r.restart, blank), false
	r.setPorts(now, powered)
}

func (r *Router) setPorts(now spw.Time, powered bool) {
	for _, p := range r.setup.Ports {
		p.Configure(now, r.options, powered)
	}
}

// dropSettings makes every logical address invalid (Rev.1 5.6.8.11), and gives a
// flight router its reset values. It does so by edits, so that the checker follows.
func (r *Router) dropSettings() {
	for address := range math.MaxUint8 + 1 {
		if r.routes()[address] != (config.Route{}) {
			settings{r}.Apply(registers.RouteEdit(spw.Address(address), config.Route{}))
		}
	}
	if r.flight != nil {
		r.flight.Reset()
	}
}
