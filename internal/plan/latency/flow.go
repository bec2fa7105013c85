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
