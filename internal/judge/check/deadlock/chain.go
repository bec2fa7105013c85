package deadlock

import (
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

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
	how       outcome
	at        side // the stalled node, the hung device, the dead link, or one side in the cycle
	steps     int  // to there
	babbled   bool // some packet in the chain is
	spillable bool // it passes a router that has no watchdog, and whose watchdog would spill a header
}

type outcome uint8

const (
	goesOn outcome = iota
	notWaiting
	atStalledNode
	atDeadLink
	atHungDevice
	inCycle
)

func (c *Checker) has(kind spw.EventKind, at spw.Endpoint) bool {
	_, ok := c.reports[report{kind, at}]
	return ok
}

// BufferFull reports whether a full receive buffer keeps a link from Run.
func (c *Checker) BufferFull(ends [2]spw.Endpoint) bool {
	return c.has(spw.BufferLeftFull, ends[0]) || c.has(spw.BufferLeftFull, ends[1])
}

// heldAt finds where a packet's foremost part waits.
func (c *Checker) heldAt(p Packet) (side, bool) {
	whole := true // no loss of power or link can have taken it from a hung device
	for out := range p.Outputs() {
		in := out // port 0 is both ends of itself
		if a, linked := c.net.Attachment(out); linked {
			in, whole = a.Peer, whole && c.packets.Struck(a.Link) <= p.Sent()
		}
		if c.has(spw.InputLeftWaiting, in) || whole && c.net.Hung(in.Device) {
			return side{in, true}, true
		}
		if c.has(spw.OutputLeftWaiting, out) || whole && c.net.Hung(out.Device) {
			return side{out, false}, true
		}
	}
	return side{}, false
}

// waitsFor is the next link of a chain.
func (c *Checker) waitsFor(s side) (side, outcome) {
	if c.net.Hung(s.Device) {
		return s, atHungDevice
	}
	a, linked := c.net.Attachment(s.Endpoint)
	if s.input {
		e, waiting := c.reports[report{spw.InputLeftWaiting, s.Endpoint}]
		switch {
		case waiting && e.Outputs() == 0:
			return s, atStalledNode
		case waiting:
			return side{c.likeliest(s.Device, e.Outputs()), false}, goesOn
		case linked && (c.has(spw.OutputLeftHeld, a.Peer) || c.net.Hung(a.Peer.Device)): // the rest of its packet is held up behind
			return side{a.Peer, false}, goesOn
		default:
			return s, notWaiting
		}
	}
	if e, held := c.reports[report{spw.OutputLeftHeld, s.Endpoint}]; held {
		return side{c.likeliest(s.Device, e.Outputs()), true}, goesOn
	}
	if !linked {
		return side{s.Endpoint, true}, goesOn // commands wait for replies to leave
	}
	switch ends := c.net.Links[a.Link].Ends; c.conditionOf(a.Link) {
	case linkRunning:
		return side{a.Peer, true}, goesOn
	case linkDead:
		return s, atDeadLink
	default:
		return side{ends[boolIndex(c.has(spw.BufferLeftFull, ends[1]))], true}, goesOn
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
	switch link, health := c.net.Links[id], &c.net.Health[id]; {
	case health.Running():
		return linkRunning
	case !c.net.MeantToRun(id) || !c.BufferFull(link.Ends):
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
		if a, linked := c.net.Attachment(at); linked {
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
	var chain []side
	end, known := c.ends[from]
	for at := from; !known; {
		chain, c.ends[at] = append(chain, at), ending{how: inCycle, at: at} // true if it is met again
		next, how := c.waitsFor(at)
		if at = next; how != goesOn {
			end = ending{how: how, at: at}
			break
		}
		end, known = c.ends[at]
	}
	for i := len(chain) - 1; i >= 0; i-- {
		e := c.reports[report{spw.InputLeftWaiting, chain[i].Endpoint}]
		end.babbled = end.babbled || chain[i].input && (e.Origin.Cause() == spw.Babbled || e.Origin.Cause() == spw.Outside)
		d := chain[i].Device
		end.spillable = end.spillable || c.spillsHeaders(d) && c.net.Options[d].Watchdog == 0 && !c.net.Hung(d)
		end.steps++
		c.ends[chain[i]] = end
	}
	return end
}
