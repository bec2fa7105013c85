package model

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// TimersAt is the times of one port's link state machine in this run.
func (s *Scenario) TimersAt(end spw.Endpoint) config.LinkTimers {
	device := &s.Devices[end.Device]
	timers := device.Options.LinkTimers
	if !timers.Drawn {
		return timers.Most()
	}
	return timers.Draw(s.Seed.Stream(fmt.Sprintf("link timers %s.%d", device.Name, end.Port)))
}

// SlowestTimers is the longest that each time may be at either end of a link,
// whatever the seed.
func (n *Network) SlowestTimers(l Link) config.LinkTimers {
	a, b := n.Devices[l.Ends[0].Device].Options.LinkTimers.Most(), n.Devices[l.Ends[1].Device].Options.LinkTimers.Most()
	return config.LinkTimers{Reset: max(a.Reset, b.Reset), Wait: max(a.Wait, b.Wait), Disconnect: max(a.Disconnect, b.Disconnect)}
}
