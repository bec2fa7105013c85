package latency

import (
	"slices"

	"github.com/spwemu/spwemu/internal/plan/routing"
)

// stream is the packets, or the replies, that set out by one port.
type stream struct {
	flow *flow
	// The bytes of a packet after its header. A refused command has a short reply.
	least, usual, most float64
	hops               []*hop // each before those that follow it
	pace               span   // of a character, at the slowest place on its way
	latency            span
}

// hop is a stream on one wire.
type hop struct {
	stream    *stream
	wire      *wire
	next      []*hop
	header    int32
	priority  uint8 // for its next wire
	multicast bool
	watched   bool // it has passed a router with a watchdog

	stuck   span // why it may wait for good, whatever the load
	restart span
	block   span
	// granted is block for a packet that already has its next wire, and bare for
	// one whose header has arrived.
	granted, bare span
	beyond        float64 // the characters that fit between this wire and the receiver
}

// chars is the length of the longest packet, with its EOP.
func (h *hop) chars() float64 { return float64(h.header) + h.stream.most + 1 }

// fewestChars is that of the shortest.
func (n *network) fewestChars(h *hop) float64 {
	if n.cuts && h.watched {
		return 1
	}
	return float64(h.header) + h.stream.least + 1
}

// lay puts a stream on its wires. A group does not use a link that never starts.
func (n *network) lay(s *stream, route []routing.Hop) *stream {
	hops := make([]hop, len(route))
	var visit func(i int) *hop
	visit = func(i int) *hop {
		h, r := &hops[i], &route[i]
		if h.stream != nil {
			return h
		}
		*h = hop{stream: s, wire: n.wireOf(r, i == 0), header: int32(r.Header), priority: r.Route.Priority}
		h.multicast = r.Route.Multicast && len(r.Next) > 1
		h.wire.hops = append(h.wire.hops, h)
		next := slices.DeleteFunc(slices.Clone(r.Next), func(j int) bool { return n.wireOf(&route[j], false).dead })
		if len(next) == 0 || h.multicast {
			next = r.Next
		}
		for _, j := range next {
			if !h.wire.dead {
				h.next = append(h.next, visit(j))
			}
		}
		s.hops = append(s.hops, h)
		return h
	}
	visit(0)
	slices.Reverse(s.hops)
	for _, h := range s.hops {
		for _, next := range h.next {
			next.watched = next.watched || h.watched || n.watchdogOf(h.wire.to.Device) > 0
			h.wire.outputs = h.wire.outputs.With(next.wire.from.Port)
			next.wire.requests = append(next.wire.requests, request{h, next})
		}
	}
	return s
}
