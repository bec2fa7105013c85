package routing

import (
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// Hop is a wire that a packet may cross. A router's port 0 counts as a wire into
// its switch, and as one out of it.
type Hop struct {
	From, To spw.Endpoint
	Header   int          // the bytes of it that are left
	Route    config.Route // that the router at To applies
	// Next is the places of the hops that may follow. A hop into a router's switch
	// has none if the packet is discarded there.
	Next []int
}

// Hops traces a flow's packets. The first hop leaves the source.
func (t *Tables) Hops(flow model.Flow, way Way) []Hop {
	return t.trace(spw.Endpoint{Device: flow.From, Port: way.Port}, way.Header, 0)
}

// ReplyHops traces the replies to a flow's RMAP commands.
func (t *Tables) ReplyHops(flow model.Flow, way Way) []Hop {
	header := append(slices.Clone(way.ReplyPath), byte(t.network.Devices[flow.From].Address))
	if t.network.Devices[flow.To].Router && !t.switchesReplies(flow.To) {
		// It too competes for its output, which is any port that its command may come by.
		return t.trace(spw.Endpoint{Device: flow.To}, header, way.Arrives)
	}
	return t.trace(spw.Endpoint{Device: flow.To, Port: way.ReplyPort}, header, 0)
}

// trace takes the outputs of the first router, if some are given, in place of its table's.
func (t *Tables) trace(from spw.Endpoint, header []byte, outputs spw.PortSet) []Hop {
	type key struct {
		from spw.Endpoint
		left int
	}
	first, _ := t.hopFrom(from, len(header))
	hops, places := []Hop{first}, map[key]int{}
	for i := 0; i < len(hops); i++ {
		router, left := hops[i].To.Device, hops[i].Header
		if !t.network.Devices[router].Router || left == 0 || i > 0 && hops[i].To.Port == 0 {
			continue
		}
		route := t.route(router, spw.Address(header[len(header)-left]))
		if i == 0 && outputs != 0 {
			route = config.Route{Ports: outputs}
		}
		if hops[i].Route = route; route.DeleteHeader {
			left--
		}
		for port := range route.Ports.All() {
			next, linked := t.hopFrom(spw.Endpoint{Device: router, Port: port}, left)
			if !linked {
				continue
			}
			k := key{next.From, left}
			if places[k] == 0 {
				places[k], hops = len(hops), append(hops, next)
			}
			hops[i].Next = append(hops[i].Next, places[k])
		}
	}
	return hops
}

func (t *Tables) hopFrom(from spw.Endpoint, header int) (h Hop, linked bool) {
	if a, ok := t.network.Attachment(from); ok {
		return Hop{From: from, To: a.Peer, Header: header}, true
	}
	return Hop{From: from, To: from, Header: header}, from.Port == 0
}
