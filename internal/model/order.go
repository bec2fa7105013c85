package model

import "github.com/spwemu/spwemu/internal/spw"

// Order pins the order in which a device takes some codes that race. It concerns
// the first codes that its ports bring from At on.
type Order struct {
	Device spw.DeviceID
	At     spw.Time
	Ports  []spw.PortNumber // one for each code
}

// RaceWindow is the shortest bit of any link. Codes that reach a device less
// than this apart race: the free engine may take them in either order.
func (n *Network) RaceWindow() spw.Time {
	rate := spw.StartRate
	for _, l := range n.Links {
		rate = max(rate, l.Rates[0], l.Rates[1])
	}
	return rate.BitTime()
}
