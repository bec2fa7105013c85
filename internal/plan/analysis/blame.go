package analysis

import (
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/flood"
	"github.com/spwemu/spwemu/internal/spw"
)

// blame says why a code does not get to a host. It searches back from the
// receiver along the cables, for the nearest place that the code does reach.
func (a *analyzer) blame(v flood.View, code spw.Code, from, to spw.DeviceID) (why string, where place) {
	var reach flood.Reach
	if reach.From(v, code, from); reach.Has(to) {
		return a.name(to) + " masks it", at(from, to)
	}
	seen := map[spw.DeviceID]bool{to: true}
	for queue := []spw.DeviceID{to}; len(queue) > 0; queue = queue[1:] {
		for _, port := range a.Devices[queue[0]].Ports {
			peer := port.Peer.Device
			if seen[peer] || !a.Devices[peer].Router && peer != from {
				continue
			}
			if reach.Has(peer) {
				return a.describe(v, code, port.Link, 1-port.Side), place{[]spw.DeviceID{from, to}, []model.LinkID{port.Link}}
			}
			seen[peer], queue = true, append(queue, peer)
		}
	}
	return "no chain of routers joins them", at(from, to)
}

func (a *analyzer) describe(v flood.View, code spw.Code, link model.LinkID, side int) string {
	from, to := a.Links[link].Ends[side], a.Links[link].Ends[1-side]
	unaware := func(d spw.DeviceID) string {
		support := map[config.Support]string{config.UnackOnly: "unack_only", config.Ignore: "ignore", config.Legacy: "legacy"}
		return fmt.Sprintf("%s has support: %s", a.name(d), support[v.OptionsOf(d).Support])
	}
	switch v.Obstacle(link, side, code) {
	case flood.SenderOff:
		return a.name(from.Device) + " is off"
	case flood.ReceiverOff:
		return a.name(to.Device) + " is off"
	case flood.SenderUnaware:
		return unaware(from.Device)
	case flood.ReceiverUnaware:
		return unaware(to.Device)
	case flood.Withheld:
		i := slices.IndexFunc(a.Interrupts, func(in model.Interrupt) bool { return in.ID == code.ID() })
		if a.Signalling.Traits().Routed && !slices.Contains(a.Interrupts[i].Tree, link) {
			return fmt.Sprintf("%s is not on its tree, which %s signalling fixes at time 0", a.LinkName(link), a.Signalling)
		}
		return fmt.Sprintf("port %d of %s may not send it", from.Port, a.name(from.Device))
	case flood.Refused:
		return fmt.Sprintf("port %d of %s may not receive it", to.Port, a.name(to.Device))
	default:
		return a.describeDown(v, link)
	}
}

func (a *analyzer) describeDown(v flood.View, link model.LinkID) string {
	auto := 0
	for _, end := range a.Links[link].Ends {
		switch v.OptionsOf(end.Device).Ports[end.Port].Start {
		case config.Disabled, config.NoStart:
			return fmt.Sprintf("port %d of %s is disabled", end.Port, a.name(end.Device))
		case config.AutoStart:
			auto++
		case config.LinkStart:
		}
	}
	switch {
	case auto == 2:
		return "both ends of " + a.LinkName(link) + " wait for the other to start"
	case a.Links[link].Delay >= a.SlowestTimers(a.Links[link]).Wait:
		return a.LinkName(link) + " is too long to start"
	default:
		return "the interrupt does not reach both ends of " + a.LinkName(link) + ", so the acknowledge stops there"
	}
}
