package latency

import (
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/routing"
	"github.com/spwemu/spwemu/internal/spw"
)

// The figures of flow control and of a router's outputs, in N-Chars.
const (
	fctChars    = 8
	maxCredit   = 56
	bufferChars = maxCredit + fctChars
	// window is how far back, at least, the character lies whose arrival or
	// removal gives another its credit.
	window = maxCredit - (fctChars - 1)
	// fctBurst is the FCTs that may be owed at once, and one that is nearly so.
	fctBurst     = maxCredit/fctChars + 1
	extraRoom    = 4
	maxDelayRoom = 1 << 16
)

// filled is a share of 1, less its rounding.
const filled = 1 - 1e-9

// wire is one direction of a link, with the backlog before it and the buffer after it.
type wire struct {
	from, to spw.Endpoint
	link     *model.Link // nil at a port 0
	back     *wire
	bit      float64
	delay    spw.Time // of the router that sends
	room     float64  // of that router's backlog
	dead     bool     // its link never starts
	// ends says that no switch lies beyond it, and prompt that what does reads at once.
	ends, prompt bool

	hops     []*hop
	requests []request
	outputs  spw.PortSet // that its packets go on to

	pace   span    // of a data character, among FCTs and codes and with the credit that it can get
	ready  span    // from when a character may go until it does
	flight span    // from then until the receiver has it
	loop   span    // from making room for a character until it arrives
	coded  float64 // the part of ready and loop together that is a burst of codes
	// starved says that FCTs can fill it. Those figures then leave them out, and
	// only a busy time bounds its packets.
	starved span

	waits
}

// request is a stream's step from an input to an output.
type request struct{ in, out *hop }

// portWire names the wire into a router's switch from its port 0, or the one back.
type portWire struct {
	router spw.DeviceID
	inward bool
}

func (n *network) layWires() {
	wires := make([]wire, 2*len(n.Links))
	for i := range wires {
		link, side := &n.Links[i/2], i%2
		w := &wires[i]
		*w = wire{from: link.Ends[side], to: link.Ends[1-side], link: link, back: &wires[i^1], dead: !n.starts(link)}
		bit := link.Rates[side].BitTime()
		if sender := &n.Devices[w.from.Device]; sender.Router {
			w.delay, w.room = sender.Delay, float64(extraRoom+min(sender.Delay/(spw.DataBits*bit), maxDelayRoom))
		}
		receiver := &n.Devices[w.to.Device]
		w.bit, w.ends, w.prompt = float64(bit), !receiver.Router, !receiver.Router && receiver.Options.Drain == 0
		n.wires = append(n.wires, w)
	}
}

func (n *network) wireOf(h *routing.Hop, first bool) *wire {
	if a, linked := n.Attachment(h.From); linked {
		return n.wires[2*int(a.Link)+a.Side]
	}
	key := portWire{h.From.Device, first}
	if n.ports[key] == nil {
		n.ports[key] = &wire{from: h.From, to: h.To, ends: !first, prompt: !first}
		n.wires = append(n.wires, n.ports[key])
	}
	return n.ports[key]
}

func (n *network) linkName(w *wire) string {
	a, _ := n.Attachment(w.from)
	return n.LinkName(a.Link)
}

func (n *network) wireName(w *wire) string {
	if w.link == nil {
		return "port 0 of " + n.name(w.from.Device)
	}
	return n.WireName(w.to)
}
