package latency

import (
	"math"
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

// waits is what one pass of the recursion has found for a wire.
type waits struct {
	begun, done bool
	// ahead is the time for the packets that are already in its backlog and buffer to pass.
	ahead  span
	rivals []rival
	// refuses says why its receiver may stop reading. It outlasts a pass.
	refuses span
}

// rival is the longest that the packets of one input and priority take to pass an output.
type rival struct {
	input    *wire
	priority uint8
	pass     span
}

// solve bounds each stream's latency.
func (n *network) solve() {
	for _, w := range n.wires {
		w.waits = waits{refuses: w.refuses}
	}
	for s := range n.streams {
		for _, h := range s.hops {
			for _, next := range h.next {
				next.restart = longer(next.restart, h.restart.plus(n.restart(h.wire)))
			}
		}
	}
	for s := range n.streams {
		first, last := s.hops[0], span{}
		n.solveWire(first.wire)
		for _, h := range s.hops {
			if h.wire.prompt {
				last = longer(last, h.wire.flight)
			}
		}
		s.latency = first.pass().plus(first.wire.ahead, last)
	}
}

// restart is how far a wire may let the rest of a packet fall behind its header.
func (n *network) restart(w *wire) span {
	if w.room == 0 { // a node's characters follow each other with no NULL between
		return n.stall(w).plus(w.starved, w.ready.beyond(spw.NULLBits*w.bit))
	}
	return n.stall(w).plus(w.starved, w.ready, of(w.delay))
}

func (h *hop) pass() span { return h.block.plus(h.restart, h.stream.pace.times(h.chars())) }

// solveWire works out the waits on a wire, after those on all that follow it.
func (n *network) solveWire(w *wire) {
	if w.begun {
		return
	}
	w.begun = true
	cross := n.cross(w).plus(w.refuses)
	for _, h := range w.hops {
		n.solveHop(h, cross)
	}
	w.ahead = n.ahead(w)
	for _, r := range w.requests {
		i := slices.IndexFunc(w.rivals, func(v rival) bool { return v.input == r.in.wire && v.priority == r.in.priority })
		if i < 0 {
			i, w.rivals = len(w.rivals), append(w.rivals, rival{input: r.in.wire, priority: r.in.priority})
		}
		if w.rivals[i].pass = longer(w.rivals[i].pass, r.out.pass()); r.in.multicast {
			w.rivals[i].pass = n.forks(r.in)
		}
	}
	w.done = true
}

// solveHop takes the worst of a group's outputs, since the packet may get any.
func (n *network) solveHop(h *hop, cross span) {
	var block, granted, bare span
	switch {
	case h.multicast:
		cross = cross.plus(n.forks(h))
	case len(h.next) == 0 && !h.wire.ends && cross.known():
		cross = unbounded("%s has no route for the packets between %s and %s", n.name(h.wire.to.Device), n.name(h.stream.flow.From), n.name(h.stream.flow.To))
	}
	for _, next := range h.next {
		out := next.wire
		if n.solveWire(out); !out.done {
			cross = cross.plus(unbounded("packets can wait for each other in a circle, through %s", n.wireName(out)))
			continue
		}
		block = longer(block, next.block.plus(n.wait(h, out)))
		bare = longer(bare, next.bare)
		if out.prompt {
			granted, h.beyond = longer(granted, next.block), max(h.beyond, out.room)
		} else {
			granted, h.beyond = longer(granted, next.block.plus(out.ahead)), max(h.beyond, out.room+bufferChars+next.beyond)
		}
	}
	h.stuck = span{why: cross.why}
	cross = cross.plus(h.wire.starved)
	h.block, h.granted, h.bare = cross.plus(block), cross.plus(granted), cross.plus(bare)
}

func (n *network) forks(h *hop) span {
	return unbounded("%s multicasts packets from %s, which hold each branch while another waits", n.name(h.wire.to.Device), n.name(h.stream.flow.From))
}

// wait is from when a header asks for an output until it is first in line there.
//
// The input that was served longest ago goes first, so each other input goes at
// most once. The packet that holds the output is one of those, unless it has a
// lower priority, or this input has been given another output since.
func (n *network) wait(h *hop, out *wire) span {
	alone := h.wire.onlyOutput() != nil
	var turns, holder span
	for _, r := range out.rivals {
		switch {
		case r.input == h.wire:
			continue
		case r.priority > h.priority:
			return unbounded("packets of a higher priority from %s can keep %s for any time", n.wireName(r.input), n.wireName(out))
		case r.priority == h.priority:
			turns = turns.plus(r.pass)
		}
		if !alone || r.priority < h.priority {
			holder = longer(holder, r.pass)
		}
	}
	if alone && out.prompt { // only the end of this input's last packet can be ahead, and ahead(h.wire) counts that as its first
		return turns.plus(holder)
	}
	return turns.plus(holder, out.ahead)
}

// ahead bounds the time for the packets whose EOPs are in a wire's backlog or
// buffer to pass it. The first may be partly gone; any others lie there whole,
// and each of them waits its own turn at the next router.
func (n *network) ahead(w *wire) span {
	space := w.room + bufferChars
	if w.prompt {
		space = w.room
	}
	var pace, whole, first span
	var all, short, longest, longestShort, beyond float64
	shortest := math.Inf(1)
	for _, h := range w.hops {
		fewest, crowd := n.fewestChars(h), h.stream.flow.crowd
		pace, all = longer(pace, h.stream.pace), all+crowd
		longest, beyond = max(longest, h.chars()), max(beyond, h.beyond)
		if fewest <= space {
			whole, short = longer(whole, h.block), short+crowd
			shortest, longestShort = min(shortest, fewest), max(longestShort, min(space, h.chars()))
		}
		if fewest > space+h.beyond && !n.cuts { // its header has arrived, so nothing is in its way
			first = longer(first, h.bare)
		} else {
			first = longer(first, h.granted)
		}
	}
	if all <= 1 {
		return span{}
	}
	if w.prompt {
		return first.plus(pace.times(space))
	}
	count := min(math.Floor(space/shortest), short, all-1)
	return first.plus(whole.times(count), pace.times(min(space+beyond, count*longestShort+longest)))
}
