package latency

import (
	"cmp"
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

// Load is what is offered to a wire or to a node's drain, while most is.
type Load struct {
	To spw.Endpoint // the wire's receiver; Port is 0 for a drain
	// Offered is in bits a second, and Capacity is the wire's rate or the drain.
	Offered  float64
	Capacity spw.Rate
	// Filled says that an asap flow takes whatever is left.
	Filled bool
	// Heaviest is the flow that offers most, or -1 if none offers any.
	Heaviest int
}

// Share is Offered as a fraction of Capacity.
func (l *Load) Share() float64 { return l.Offered / float64(l.Capacity) }

// meter adds up a Load as flows start and stop.
type meter struct {
	Load
	now, heaviest float64
}

func (m *meter) add(flow int, bps float64) {
	m.now += bps
	m.Offered = max(m.Offered, m.now)
	if bps > m.heaviest {
		m.heaviest, m.Heaviest = bps, flow
	}
}

// loads follows the flows through the run, so that those which take turns are not added up.
func (n *network) loads() (wires, drains []Load) {
	meters, hosts := map[*wire]*meter{}, make([]*meter, len(n.Devices))
	for i, w := range n.wires[:2*len(n.Links)] {
		codes := n.codesOn(w) * float64(spw.Second)
		meters[w] = &meter{Load: Load{To: w.to, Offered: codes, Capacity: w.link.Rates[i%2], Heaviest: -1}, now: codes}
		if d := w.to.Device; w.ends && !w.prompt {
			hosts[d] = &meter{Load: Load{To: spw.Endpoint{Device: d}, Capacity: n.Devices[d].Options.Drain, Heaviest: -1}}
		}
	}
	for _, t := range n.turns() {
		f := &n.flows[t.flow]
		for _, some := range [...][]*stream{f.packets, f.replies} {
			if len(some) > 0 {
				some[0].offer(t, meters, hosts)
			}
		}
	}
	for _, w := range n.wires[:2*len(n.Links)] {
		wires = append(wires, meters[w].Load)
	}
	for _, m := range hosts {
		if m != nil {
			drains = append(drains, m.Load)
		}
	}
	return wires, drains
}

// turn is a flow's start, or its stop.
type turn struct {
	at      spw.Time
	flow    int
	packets float64 // more in a second
}

func (n *network) turns() (turns []turn) {
	for i := range n.flows {
		f := &n.flows[i]
		if start, end := n.firstDue(f), f.Schedule.End(n.Duration); start < end {
			rate := n.packetRate(f) * float64(spw.Second)
			if turns = append(turns, turn{start, i, rate}); end < n.Duration {
				turns = append(turns, turn{end, i, -rate})
			}
		}
	}
	slices.SortStableFunc(turns, func(a, b turn) int { return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.packets, b.packets)) })
	return turns
}

// offer adds a stream's characters to each wire, and their FCTs to the one back.
// A group shares them out by its links' rates.
func (s *stream) offer(t turn, meters map[*wire]*meter, hosts []*meter) {
	packets := map[*hop]float64{s.hops[0]: t.packets}
	for _, h := range s.hops {
		if w, data := h.wire, float64(h.header)+s.usual; w.link != nil && !w.dead {
			meters[w].add(t.flow, packets[h]*(data*spw.DataBits+spw.ControlBits))
			meters[w.back].add(t.flow, packets[h]*(data+1)/fctChars*spw.ControlBits)
			meters[w].Filled = meters[w].Filled || s.flow.Schedule.ASAP && s.flow.Schedule.Count != 1
			if host := hosts[w.to.Device]; host != nil {
				host.add(t.flow, packets[h]*data*8)
			}
		}
		var group float64
		for _, next := range h.next {
			group += 1 / max(1, next.wire.bit)
		}
		for _, next := range h.next {
			if h.multicast {
				packets[next] += packets[h]
			} else {
				packets[next] += packets[h] / max(1, next.wire.bit) / group
			}
		}
	}
}
