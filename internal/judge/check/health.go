package check

import (
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/ring"
	"github.com/spwemu/spwemu/internal/spw"
)

// health is what faults and changes have done to the network, which decides
// what they may explain.
type health struct {
	sc      *model.Scenario
	links   []linkHealth
	held    []int // by device: resets that are not over
	stalled []int // and stalls, where they hold codes up
	// disturbed is the last time that a fault fired, a device was changed, or a
	// link entered or left Run.
	disturbed spw.Time
	recent    ring.Queue[spw.Event] // of those, for stories
}

type linkHealth struct {
	states      [2]spw.LinkState
	switchedOff [2]bool
	hasRun      bool
	untold      bool // an end has entered Run, and none has failed or left it since
	cuts        int
	quietFrom   spw.Time // nothing has touched it since, and it has not entered or left Run
	touched     bool     // by a fault or a change, ever
	leftRun     spw.Time
}

// keptForStories is how many disturbances a story can draw on.
const keptForStories = 32

// reachOfFlip is the most bits that one fault's flips may span, and their check.
const reachOfFlip = 80

// FlipSpan is the longest that those take, on the slowest link there can be.
const FlipSpan = reachOfFlip * 500 * spw.Nanosecond

func newHealth(sc *model.Scenario) health {
	return health{sc: sc, links: make([]linkHealth, len(sc.Links)), held: make([]int, len(sc.Devices)), stalled: make([]int, len(sc.Devices)), disturbed: -1}
}

// soundSince reports whether a link has been in Run, untouched, from t until now.
func (h *health) soundSince(id model.LinkID, t spw.Time) bool {
	l, ends := &h.links[id], &h.sc.Links[id].Ends
	return h.stalled[ends[0].Device]+h.stalled[ends[1].Device] == 0 && l.running() && l.cuts == 0 && l.quietFrom <= t
}

func (l *linkHealth) touch(until spw.Time) {
	l.quietFrom, l.touched = max(l.quietFrom, until), true
}

func (l *linkHealth) running() bool { return l.states == [2]spw.LinkState{spw.Run, spw.Run} }

func (h *health) observe(e *spw.Event) {
	a, _ := h.sc.Attachment(e.Endpoint())
	switch e.Kind {
	case spw.LinkStateEntered:
		l := &h.links[a.Link]
		was := l.states[a.Side]
		l.states[a.Side] = e.State()
		if e.State() == spw.Started {
			l.switchedOff[a.Side] = false
		}
		if was == spw.Run || e.State() == spw.Run {
			h.disturbed, l.quietFrom = e.At, max(l.quietFrom, e.At)
		}
		if was == spw.Run {
			l.leftRun = e.At
		}
		l.untold = l.untold && was != spw.Run || e.State() == spw.Run
		if l.running() {
			if l.hasRun {
				h.remember(e)
			}
			l.hasRun = true
		}
	case spw.LinkErrorDetected:
		if l := &h.links[a.Link]; l.untold { // the other end's error follows from this one
			l.untold = false
			h.remember(e)
		}
	case spw.FrameBroken:
		h.links[a.Link].touch(e.At)
		h.remember(e)
	case spw.PortSwitchedOff:
		h.links[a.Link].switchedOff[a.Side] = true
		h.remember(e)
	case spw.Reconfigured:
		h.touchDevice(e)
	default:
		h.fault(e, a.Link)
	}
}

func (h *health) fault(e *spw.Event, link model.LinkID) {
	count := 1
	if e.Kind == spw.FaultEnded {
		count = -1
	}
	switch kind := h.sc.Faults[e.Index()].Kind; {
	case kind.Traits().StopsReading && h.sc.Signalling.Traits().Window > 0: // it holds codes up too
		h.stalled[e.Device] += count
		h.touchDevice(e)
	case kind.Traits().Silences && !kind.OnWire():
		h.held[e.Device] += count
		h.touchDevice(e)
	case kind.Traits().Silences:
		h.links[link].cuts += count
		fallthrough
	case kind.OnWire():
		rates := h.sc.Links[link].Rates
		spent := e.At + reachOfFlip*min(rates[0], rates[1]).BitTime()
		if kind.Traits().Silences {
			spent = e.At + spw.DisconnectTimeout
		}
		h.links[link].touch(spent)
		fallthrough
	default:
		h.remember(e)
	}
}

func (h *health) touchDevice(e *spw.Event) {
	for _, a := range h.sc.Devices[e.Device].Ports {
		h.links[a.Link].touch(e.At)
	}
	h.remember(e)
}

func (h *health) remember(e *spw.Event) {
	h.disturbed = e.At
	if h.recent.Len() == keptForStories {
		h.recent.Pop()
	}
	h.recent.Push(*e)
}
