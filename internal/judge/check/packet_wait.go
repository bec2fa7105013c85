package check

import (
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// waits is who waits for whom when a run ends, as the machines report it.
type waits struct {
	reports map[report]spw.Event
	ends    map[side]ending // of the chain from each side seen so far
	// Each cycle or stalled node is one deadlock, however many wait on it.
	deadlocks []jam
	placeOf   map[side]int
}

type report struct {
	kind spw.EventKind
	at   spw.Endpoint
}

// side is the input or the output of a port: a link of a chain of waits.
type side struct {
	spw.Endpoint
	input bool
}

// ending is how a chain of waits ends.
type ending struct {
	how     outcome
	at      side // the stalled node, the dead link, or one side in the cycle
	steps   int  // to there
	babbled bool // some packet in the chain is
}

type outcome uint8

const (
	goesOn outcome = iota
	notWaiting
	atStalledNode
	atDeadLink
	inCycle
)

func (w *waits) note(e *spw.Event) {
	if w.reports == nil {
		w.reports, w.ends, w.placeOf = map[report]spw.Event{}, map[side]ending{}, map[side]int{}
	}
	w.reports[report{e.Kind, e.Endpoint()}] = *e
}

func (w *waits) has(kind spw.EventKind, at spw.Endpoint) bool {
	_, ok := w.reports[report{kind, at}]
	return ok
}

// bufferFull reports whether a full receive buffer keeps a link from Run.
func (w *waits) bufferFull(ends [2]spw.Endpoint) bool {
	return w.has(spw.BufferLeftFull, ends[0]) || w.has(spw.BufferLeftFull, ends[1])
}

// heldAt finds where a packet's foremost part waits.
func (c *Checker) heldAt(p *parcel) (side, bool) {
	w := &c.packets.waits
	for out := range p.outputs() {
		in := out // port 0 is both ends of itself
		if a, linked := c.sc.Attachment(out); linked {
			in = a.Peer
		}
		if w.has(spw.InputLeftWaiting, in) {
			return side{in, true}, true
		}
		if w.has(spw.OutputLeftWaiting, out) {
			return side{out, false}, true
		}
	}
	return side{}, false
}

// waitsFor is the next link of a chain.
func (c *Checker) waitsFor(s side) (side, outcome) {
	w := &c.packets.waits
	a, linked := c.sc.Attachment(s.Endpoint)
	if s.input {
		e, waiting := w.reports[report{spw.InputLeftWaiting, s.Endpoint}]
		switch {
		case waiting && e.Outputs() == 0:
			return s, atStalledNode
		case waiting:
			return side{c.likeliest(s.Device, e.Outputs()), false}, goesOn
		case linked && w.has(spw.OutputLeftHeld, a.Peer): // the rest of its packet is held up behind
			return side{a.Peer, false}, goesOn
		default:
			return s, notWaiting
		}
	}
	if e, held := w.reports[report{spw.OutputLeftHeld, s.Endpoint}]; held {
		return side{c.likeliest(s.Device, e.Outputs()), true}, goesOn
	}
	if !linked {
		return side{s.Endpoint, true}, goesOn // commands wait for replies to leave
	}
	switch ends := c.sc.Links[a.Link].Ends; c.conditionOf(a.Link) {
	case linkRunning:
		return side{a.Peer, true}, goesOn
	case linkDead:
		return s, atDeadLink
	default:
		return side{ends[boolIndex(w.has(spw.BufferLeftFull, ends[1]))], true}, goesOn
	}
}

// condition is how a link is left. The later explain a wait for it better.
type condition uint8

const (
	linkChoked condition = iota // it cannot start until a full buffer is read
	linkDead
	linkRunning
)

func (c *Checker) conditionOf(id model.LinkID) condition {
	switch link, health := c.sc.Links[id], &c.health.links[id]; {
	case health.running():
		return linkRunning
	case health.cuts > 0 || !c.meantToRun(link, health) || !c.packets.waits.bufferFull(link.Ends):
		return linkDead
	default:
		return linkChoked
	}
}

func boolIndex(b bool) int {
	if b {
		return 1
	}
	return 0
}

// likeliest picks the port, of some, that best explains a wait for them.
func (c *Checker) likeliest(d spw.DeviceID, ports spw.PortSet) (pick spw.Endpoint) {
	best := linkChoked
	for port := range ports.All() {
		at, is := spw.Endpoint{Device: d, Port: port}, linkRunning
		if a, linked := c.sc.Attachment(at); linked {
			is = c.conditionOf(a.Link)
		}
		if is >= best {
			pick, best = at, is
		}
	}
	return pick
}

// chainEnd follows the waits from a side to their end, once for all who share them.
func (c *Checker) chainEnd(from side) ending {
	w := &c.packets.waits
	var chain []side
	end, known := w.ends[from]
	for at := from; !known; {
		chain, w.ends[at] = append(chain, at), ending{how: inCycle, at: at} // true if it is met again
		next, how := c.waitsFor(at)
		if at = next; how != goesOn {
			end = ending{how: how, at: at}
			break
		}
		end, known = w.ends[at]
	}
	for i := len(chain) - 1; i >= 0; i-- {
		e := w.reports[report{spw.InputLeftWaiting, chain[i].Endpoint}]
		end.babbled = end.babbled || chain[i].input && (e.Origin.Cause() == spw.Babbled || e.Origin.Cause() == spw.Outside)
		end.steps++
		w.ends[chain[i]] = end
	}
	return end
}
