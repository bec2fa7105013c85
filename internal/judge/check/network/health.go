package network

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// LinkHealth is what has happened to one link.
type LinkHealth struct {
	States    [2]spw.LinkState
	Cuts      int      // that are not over
	QuietFrom spw.Time // nothing has touched it since, and it has not entered or left Run
	Touched   bool     // by a fault or a change, ever
	LeftRun   spw.Time

	switchedOff [2]bool
	hasRun      bool
	untold      bool // an end has entered Run, and none has failed or left it since
}

// keptForStories is how many disturbances a story can draw on.
const keptForStories = 32

// reachOfFlip is the most bits that one fault's flips may span, and their check.
const reachOfFlip = 80

// FlipSpan is the longest that those take, on the slowest link there can be.
const FlipSpan = reachOfFlip * 500 * spw.Nanosecond

// SoundSince reports whether a link has been in Run, untouched, from t until now.
func (s *State) SoundSince(id model.LinkID, t spw.Time) bool {
	l, ends := &s.Health[id], &s.Links[id].Ends
	return s.stalled[ends[0].Device]+s.stalled[ends[1].Device] == 0 && l.Running() && l.Cuts == 0 && l.QuietFrom <= t
}

func (l *LinkHealth) touch(until spw.Time) {
	l.QuietFrom, l.Touched = max(l.QuietFrom, until), true
}

// Running reports whether both ends are in Run.
func (l *LinkHealth) Running() bool { return l.States == [2]spw.LinkState{spw.Run, spw.Run} }

func (l *LinkHealth) enter(side int, state spw.LinkState) {
	if l.States[side] = state; state == spw.Started {
		l.switchedOff[side] = false
	}
}

// StaysDown takes a change of a link's state if it neither enters nor leaves Run,
// and reports whether it did. No rule looks at such a change, and a dead link makes little else.
func (s *State) StaysDown(e *spw.Event) bool {
	a, _ := s.Attachment(e.Endpoint())
	l := &s.Health[a.Link]
	if l.States[a.Side] == spw.Run || e.State() == spw.Run {
		return false
	}
	l.enter(a.Side, e.State())
	return true
}

func (s *State) observeLink(e *spw.Event) {
	a, _ := s.Attachment(e.Endpoint())
	switch e.Kind {
	case spw.LinkStateEntered:
		l := &s.Health[a.Link]
		was := l.States[a.Side]
		l.enter(a.Side, e.State())
		if was == spw.Run || e.State() == spw.Run {
			s.Disturbed, l.QuietFrom = e.At, max(l.QuietFrom, e.At)
		}
		if was == spw.Run {
			l.LeftRun = e.At
		}
		l.untold = l.untold && was != spw.Run || e.State() == spw.Run
		if l.Running() {
			if l.hasRun {
				s.remember(e)
			}
			l.hasRun = true
		}
	case spw.LinkErrorDetected:
		if l := &s.Health[a.Link]; l.untold { // the other end's error follows from this one
			l.untold = false
			s.remember(e)
		}
	case spw.FrameBroken:
		s.Health[a.Link].touch(e.At)
		s.remember(e)
	case spw.PortSwitchedOff:
		s.Health[a.Link].switchedOff[a.Side] = true
		s.remember(e)
	}
}

func (s *State) fault(e *spw.Event) {
	a, _ := s.Attachment(e.Endpoint())
	link, count := a.Link, 1
	if e.Kind == spw.FaultEnded {
		count = -1
	}
	switch kind := s.Faults[e.Fault()].Kind; {
	case kind.Traits().Freezes:
		s.hung[e.Device] += count
		fallthrough
	case kind.Traits().StopsReading && s.Signalling.Traits().Window > 0: // it holds codes up too
		s.stalled[e.Device] += count
		s.touchDevice(e)
	case kind.Traits().Silences && !kind.OnWire():
		s.held[e.Device] += count
		s.touchDevice(e)
	case kind.Traits().Silences:
		s.Health[link].Cuts += count
		fallthrough
	case kind.OnWire():
		rates := s.Links[link].Rates
		spent := e.At + reachOfFlip*min(rates[0], rates[1]).BitTime()
		if kind.Traits().Silences {
			spent = e.At + s.SlowestTimers(s.Links[link]).Disconnect
		}
		s.Health[link].touch(spent)
		fallthrough
	default:
		s.remember(e)
	}
}

func (s *State) touchDevice(e *spw.Event) {
	for _, a := range s.Devices[e.Device].Ports {
		s.Health[a.Link].touch(e.At)
	}
	s.remember(e)
}

func (s *State) remember(e *spw.Event) {
	s.Disturbed = e.At
	if s.recent.Len() == keptForStories {
		s.recent.Pop()
	}
	s.recent.Push(*e)
}

// Hung reports whether a device has power, and yet passes and answers nothing.
func (s *State) Hung(d spw.DeviceID) bool {
	return s.hung[d] > 0 && s.held[d] == 0 && !s.Options[d].Off
}

// MeantToRun reports whether no cut, reset, failure or setting keeps a link from Run.
func (s *State) MeantToRun(id model.LinkID) bool {
	l, starts := &s.Health[id], false
	for side, e := range s.Links[id].Ends {
		options := s.Options[e.Device]
		start := options.Ports[e.Port].Start
		if options.Off || s.held[e.Device] > 0 || start == config.Disabled || start == config.NoStart || l.switchedOff[side] {
			return false
		}
		starts = starts || start == config.LinkStart
	}
	return starts && l.Cuts == 0
}
