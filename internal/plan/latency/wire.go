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

// costWires works out what a character costs on each wire that packets use.
func (n *network) costWires() {
	doubt := n.doubt()
	for _, w := range n.wires {
		if len(w.hops) == 0 {
			continue
		}
		if w.link != nil {
			n.cost(w)
		}
		w.pace = doubt.plus(w.pace)
		w.ready = doubt.plus(w.ready)
	}
	for s := range n.streams {
		for _, h := range s.hops {
			for _, next := range h.next {
				if next.wire.ready.known() {
					h.wire.pace = longer(h.wire.pace, h.wire.loop.plus(next.wire.ready).times(1.0/window))
				}
			}
		}
	}
	for s := range n.streams {
		for _, h := range s.hops {
			s.pace = longer(s.pace, h.wire.pace)
		}
	}
}

// cost counts in all that outranks data. Over any time t that is at most
// burst + share × t, so what takes x alone takes (x + burst) / (1 − share).
func (n *network) cost(w *wire) {
	back, cable := w.back, float64(w.link.Delay)
	burst, share := n.codes.burst*w.bit, n.codes.rate*w.bit
	backShare := n.codes.rate * back.bit
	if len(back.hops) > 0 {
		burst += fctBurst * spw.ControlBits * w.bit
		share += spw.ControlBits * w.bit / (fctChars * leanestChar(back))
	}
	trouble := n.startTrouble(w)
	switch {
	case !trouble.known():
	case n.codes.rate*w.bit >= filled || backShare >= filled:
		trouble = unbounded("interrupts and time-codes can fill a wire of %s", n.linkName(w))
	case share >= filled:
		trouble = unbounded("codes, and the FCTs for packets that come the other way, can fill %s", n.WireName(w.to))
	}
	if !trouble.known() {
		w.pace, w.ready = trouble, trouble
		return
	}
	w.ready.ps = (spw.NULLBits*w.bit + burst) / (1 - share)
	w.flight.ps = spw.DataBits*w.bit/(1-share) + spw.CheckBits*w.bit + cable
	fct := (spw.DataBits+spw.ControlBits+n.codes.burst)*back.bit/(1-backShare) + spw.CheckBits*back.bit + cable
	w.loop.ps = fct + w.ready.ps + w.flight.ps
	w.coded = n.codes.burst * (2*w.bit + back.bit)

	w.pace.ps = max(spw.DataBits*w.bit/(1-share), w.loop.ps/window, spw.ControlBits*back.bit/(1-backShare)/fctChars)
	if w.room > 0 {
		w.pace.ps = max(w.pace.ps, float64(w.delay)/w.room)
	}
	if w.ends && !w.prompt {
		w.pace.ps = max(w.pace.ps, n.drainPace(w.to.Device))
	}
}

// leanestChar is the least that a wire's N-Chars take on average, EOPs being short.
func leanestChar(w *wire) float64 {
	bits := float64(spw.DataBits)
	for _, h := range w.hops {
		data := float64(h.header) + h.stream.least
		if h.watched {
			data = 0
		}
		bits = min(bits, (data*spw.DataBits+spw.ControlBits)/(data+1))
	}
	return bits * w.bit
}

// drainPace is how long a host may take for each character of one port, while
// it reads its other ports too.
func (n *network) drainPace(node spw.DeviceID) float64 {
	var ports float64
	for _, a := range n.Devices[node].Ports {
		if len(n.wires[2*int(a.Link)+1-a.Side].hops) > 0 {
			ports++
		}
	}
	return ports * (8*float64(spw.Second)/float64(n.Devices[node].Options.Drain) + 1)
}

// stall is how long a packet that is first in line may lack credit because of
// those before it. Where they left the buffer no faster than a wire took them,
// the credit was on its way that much earlier.
func (n *network) stall(w *wire) span {
	var head float64
	switch out := w.onlyOutput(); {
	case w.prompt:
		head = (window - 1) * spw.ControlBits * w.bit
	case out != nil && !n.cuts: // every other character may be a header that is deleted
		head = max(0, window-1-out.room) * spw.ControlBits / 2 * min(w.bit, out.bit)
	}
	return w.loop.beyond(head)
}

// onlyOutput is the wire that all of a wire's packets go on to, if there is one.
func (w *wire) onlyOutput() *wire {
	if w.outputs&(w.outputs-1) != 0 || len(w.hops[0].next) == 0 {
		return nil
	}
	return w.hops[0].next[0].wire
}

// cross is from when a packet is first in line until its header has arrived. A
// prompt receiver needs no arrival: the wire is free once the EOP has begun, and
// that EOP's own time, which pace counts, overlaps the next header's wait.
func (n *network) cross(w *wire) span {
	begun := w.ready.plus(n.stall(w), of(w.delay))
	if w.prompt {
		return begun.beyond(spw.DataBits * w.bit)
	}
	return begun.plus(w.flight)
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
