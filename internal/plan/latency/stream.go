package latency

import (
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/routing"
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/spw"
)

// The bytes of an RMAP reply after its address, but for any data (ECSS-E-ST-50-52C 5.3.2, 5.4.2).
const (
	writeReplyBytes = 7
	readReplyBytes  = 12
)

// flow is the streams of one flow, and what is worked out for it.
type flow struct {
	*model.Flow
	packets, replies []*stream // one for each port that it may take, the usual one first
	timeout          spw.Time
	// total is the most packets that it sends, and crowd the most under way at once.
	total, crowd float64
	due          arrivals

	latency  span
	answered span // from the start of a command to the end of its reply
	queued   span // from when a packet is due until it starts
	busy     span // the longest that its group is busy
	lacks    span // why it has no stream
}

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

func (n *network) traceFlows() {
	n.flows = make([]flow, len(n.Traffic))
	var traced []*flow
	var specs []model.Flow
	var ways []routing.Way
	for i := range n.flows {
		f := &n.flows[i]
		f.Flow = &n.Traffic[i]
		way, err := n.tables.Way(*f.Flow)
		switch {
		case err != nil:
			f.lacks = unbounded("it has no way to %s", n.name(f.To))
		case n.Devices[f.From].Options.Off:
			f.lacks = unbounded("%s is off", n.name(f.From))
		default:
			for _, way := range n.waysOf(f, way) {
				n.trace(f, way)
			}
		}
		if err == nil {
			traced, specs, ways = append(traced, f), append(specs, *f.Flow), append(ways, way)
		}
	}
	for i, timeout := range n.tables.Timeouts(specs, ways) {
		traced[i].timeout = timeout
	}
}

// waysOf is the ways that a flow may take without a fault. Failover passes over a
// link that never starts, and goes further only for a retry or while links start.
func (n *network) waysOf(f *flow, way routing.Way) []routing.Way {
	live := slices.DeleteFunc(append([]routing.Way{way}, way.Spares...), func(w routing.Way) bool {
		return n.wireOf(&routing.Hop{From: spw.Endpoint{Device: f.From, Port: w.Port}}, true).dead
	})
	switch {
	case len(live) == 0:
		return []routing.Way{way}
	case f.Retries > 0 || n.firstDue(f) < n.running:
		return live
	default:
		return live[:1]
	}
}

func (n *network) trace(f *flow, way routing.Way) {
	out := &stream{flow: f, least: float64(f.Size), most: float64(f.Largest())}
	if f.RMAP != nil {
		out.least, out.most = commandBytes(f.RMAP, f.Size, way), commandBytes(f.RMAP, f.Largest(), way)
	}
	out.usual = (out.least + out.most) / 2
	f.packets = append(f.packets, n.lay(out, n.tables.Hops(*f.Flow, way)))
	if !f.AwaitsReplies() {
		return
	}
	back := &stream{flow: f, least: writeReplyBytes, usual: writeReplyBytes, most: writeReplyBytes}
	if f.RMAP.Operation != config.Write {
		back.least, back.usual, back.most = readReplyBytes, readReplyBytes+float64(f.Size+f.Largest())/2, readReplyBytes+float64(f.Largest())
	}
	f.replies = append(f.replies, n.lay(back, n.tables.ReplyHops(*f.Flow, way)))
}

// commandBytes leaves out a target's address that is the last byte of the header.
func commandBytes(t *config.Transfer, size spw.Size, way routing.Way) float64 {
	var e rmap.Encoder
	header := rmap.NewCommand(t, size, way.ReplyPath)
	e.Start(nil, &header, nil)
	return float64(e.Len() - min(1, way.Left))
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

// streams yields a flow's packets, and then its replies.
func (f *flow) streams(yield func(*stream) bool) {
	for _, some := range [...][]*stream{f.packets, f.replies} {
		for _, s := range some {
			if !yield(s) {
				return
			}
		}
	}
}

func (f *flow) hops(yield func(*hop) bool) {
	for s := range f.streams {
		for _, h := range s.hops {
			if !yield(h) {
				return
			}
		}
	}
}

func (n *network) streams(yield func(*stream) bool) {
	for i := range n.flows {
		for s := range n.flows[i].streams {
			if !yield(s) {
				return
			}
		}
	}
}
