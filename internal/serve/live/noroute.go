package live

import (
	"fmt"

	"github.com/rs/zerolog"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// noRouteLog logs the clients' packets, and the replies to them, that routers drop
// for want of a route. A client itself sees only a timeout.
type noRouteLog struct {
	network *model.Network
	log     zerolog.Logger
	logged  map[unrouted]bool
}

// unrouted is a kind of packet that is logged once.
type unrouted struct {
	client  spw.DeviceID
	address spw.Address
	reply   bool
}

func (l noRouteLog) Observe(events []spw.Event) {
	for i := range events {
		e := &events[i]
		if e.Kind != spw.PacketDiscarded || e.Discard() != spw.NoRoute || e.Origin.Cause() != spw.Outside {
			continue
		}
		if p := (unrouted{e.Origin.Source(), e.Address(), e.Origin.IsReply()}); !l.logged[p] {
			l.logged[p] = true
			l.report(e, p)
		}
	}
}

func (l noRouteLog) report(e *spw.Event, p unrouted) {
	what, sender, remedy := "a packet", p.client, "begin the packet with its target's logical address, or with a path to it"
	if p.reply {
		what, sender, remedy = "a reply", e.Origin.By(), l.replyRemedy(p.client, p.address)
	}
	l.log.Warn().Msgf("%s dropped %s from %s, having no route for address %d (0x%02X): %s",
		l.network.Devices[e.Device].Name, what, l.network.Devices[sender].Name, p.address, uint8(p.address), remedy)
}

func (l noRouteLog) replyRemedy(client spw.DeviceID, address spw.Address) string {
	node := &l.network.Devices[client]
	switch {
	case address < spw.FirstLogical:
		return fmt.Sprintf("make the command's reply address a path to %s", node.Name)
	case address == node.Address || node.Address == 0 || address > 254:
		return fmt.Sprintf("give the command a reply address that is a path to %s, or an initiator logical address that the routers send there", node.Name)
	default:
		return fmt.Sprintf("give node %s `address: %d` in the scenario, or set the client's initiator logical address to %d", node.Name, address, node.Address)
	}
}
