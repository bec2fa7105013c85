package latency

import "github.com/spwemu/spwemu/internal/spw"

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
	trouble := n.startTrouble(w)
	if trouble.known() && max(share, backShare) >= filled {
		trouble = unbounded("interrupts and time-codes can fill a wire of %s", n.linkName(w))
	}
	if !trouble.known() {
		w.pace, w.ready = trouble, trouble
		return
	}
	if len(back.hops) > 0 {
		burst += fctBurst * spw.ControlBits * w.bit
		if fcts := spw.ControlBits * w.bit / (fctChars * leanestChar(back)); share+fcts < filled {
			share += fcts
		} else {
			w.starved = unbounded("the FCTs for packets that come the other way can fill %s", n.WireName(w.to))
		}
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
