package port

import (
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

// takeUp reads the terms of the open ends from their ports and hosts, and closes them.
func (s *Streams) takeUp() {
	for _, w := range s.senders {
		w.sentBefore = w.sendTerms
		w.readBacklog()
	}
	for _, w := range s.receivers {
		w.receivedBefore = w.receiveTerms
		if w.readIntake(); w.intake.Kind == Forwards {
			s.connect(w)
		}
		w.findArrivalStep()
	}
	for _, w := range s.senders {
		w.findSendStep()
	}
	for _, w := range s.receivers {
		if w.receiverOpen = false; w.receiveTerms != w.receivedBefore || w.group.early {
			w.dropOutdatedFCTs()
			w.findStep()
			s.replan(w.group)
		}
	}
	for _, w := range s.senders {
		if w.senderOpen = false; w.sendTerms != w.sentBefore {
			w.dropOutdatedChars()
			w.findStep()
			s.replan(w.group)
		}
	}
	for _, w := range s.senders {
		if min(w.lastMarker, w.sentBefore.lastMarker) != none {
			w.passMarkerOn()
		}
	}
}

func (w *stream) readBacklog() {
	f := &w.from.flow
	n := f.backlog.Len()
	w.sendTerms = sendTerms{supplied: w.started + n, lastMarker: none}
	if n > 0 && f.backlog.At(n-1).Symbol.Kind != spw.Data { // hosts put nothing behind a marker
		w.lastMarker = w.supplied - 1
	}
}

func (w *stream) readIntake() {
	w.receiveTerms = receiveTerms{taken: w.arrived - w.to.Received(), roomAt: w.to.flow.roomAt}
	if w.plain || w.to.flow.receiving {
		w.intake = w.toHost.Intake(w.to)
	}
}

// connect links a wire to the output that its data goes to, if that has joined.
func (s *Streams) connect(w *stream) {
	switch p := w.intake.Output; {
	case p.stream != nil && !p.Spilling():
		out := p.stream
		w.onward, out.upstream, out.offset = out, w, out.supplied-w.taken
		s.merge(w.group, out.group)
	case p.Backlog() >= w.intake.Room:
		w.intake.Kind = Holds
	default:
		w.intake.Kind = NeedsStep
	}
}

func (s *Streams) merge(g, other *group) {
	if g == other {
		return
	}
	if len(g.wires) < len(other.wires) {
		g, other = other, g
	}
	for _, w := range other.wires {
		w.group = g
	}
	g.wires = append(g.wires, other.wires...)
	s.forget(other)
	s.replan(g)
}

// findArrivalStep finds the first N-Char that the wire's host must see arrive: an end
// marker that it reads, or the header behind one that it forwards.
func (w *stream) findArrivalStep() {
	for len(w.markers) > 0 && w.markers[0] < w.taken {
		w.markers = slices.Delete(w.markers, 0, 1)
	}
	switch {
	case len(w.markers) > 0:
		w.firstMarker = w.markers[0]
	case w.lastMarker >= w.taken: // the other end may not have caught up
		w.firstMarker = w.lastMarker
	default:
		w.firstMarker = none
	}
	switch w.arrivalStep = none; w.intake.Kind {
	case NeedsStep, Routes:
		w.arrivalStep = w.arrived
	case Reads:
		w.arrivalStep = w.firstMarker
	case Forwards:
		if w.firstMarker != none && w.firstMarker+1 >= w.arrived {
			w.arrivalStep = w.firstMarker + 1
		}
	case Holds:
	}
}

// findSendStep finds what the wire will be given, and the first N-Char at whose start
// its host has more to do than to give the next or to free the output.
func (w *stream) findSendStep() {
	w.awaited = w.router != nil && (w.upstream != nil || w.lastMarker != none) && w.router.Awaited(w.from)
	switch {
	case w.upstream != nil:
		w.followUpstream()
		return
	case w.lastMarker != none && w.router != nil:
		w.end, w.sendStep = w.supplied, none
	case w.lastMarker == none && w.supplied > w.started:
		supply := min(w.fromHost.Supply(w.from), w.group.streams.longestRun(w))
		w.end, w.sendStep = w.supplied+supply, w.started+supply
	default:
		w.end, w.sendStep = w.supplied, w.started
	}
	w.heedMarkers()
}

// followUpstream is findSendStep for a wire that a router feeds from another.
func (w *stream) followUpstream() {
	w.lastMarker, w.end, w.sendStep = none, none, none
	if up := w.upstream; up.firstMarker != none {
		w.lastMarker = up.firstMarker + w.offset
		if w.end = w.lastMarker + 1; up.arrived > up.firstMarker+1 {
			w.sendStep = w.lastMarker - up.intake.Room // it lets the marker out of the buffer, and a header is next
		}
	}
	w.heedMarkers()
}

func (w *stream) heedMarkers() {
	if w.awaited || !w.plain {
		w.sendStep = min(w.sendStep, w.lastMarker)
	}
	if !w.plain && !w.from.flow.sending {
		w.sendStep = w.started
	}
}

// passMarkerOn tells the rest of a packet's way where its end marker is, if that has changed.
func (w *stream) passMarkerOn() {
	for {
		was := w.firstMarker
		w.findArrivalStep()
		if w.findStep(); w.firstMarker == was || w.onward == nil {
			return
		}
		w = w.onward
		w.followUpstream()
	}
}
