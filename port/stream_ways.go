package port

import "github.com/spwemu/spwemu/internal/spw"

// followWays reads each wire and links it to the next of its packet's way. That
// takes in the links which are at rest, but would not stay so.
func (s *Streams) followWays() {
	for _, w := range s.all[:s.count] {
		w.read()
	}
	for i := 0; i < s.count; i++ { //nolint:intrange // the count grows as links are reached
		w := s.all[i]
		if router, ok := w.fromHost.(StreamSwitch); ok && w.supplied > w.sent {
			s.reach(router.Feeder(w.from))
		}
		s.connect(w)
	}
	for _, w := range s.all[:s.count] {
		w.bound()
	}
}

// reach is the outgoing wire of a port, or nil if there is none that can be streamed.
func (s *Streams) reach(p *Port) *stream {
	if p == nil {
		return nil
	}
	if p.stream == nil && s.Reach != nil {
		if s.Reach(p.wiring.End); p.stream != nil {
			p.stream.read()
			p.stream.back.read()
		}
	}
	return p.stream
}

// connect finds out where a wire's data goes.
func (s *Streams) connect(w *stream) {
	if w.intake.Kind == Routes {
		s.route(w)
	}
	if w.intake.Kind != Forwards || w.onward != nil {
		return
	}
	switch port, out := w.intake.Output, s.reach(w.intake.Output); {
	case out != nil && out.upstream == nil && !port.Spilling() && !out.feeds(w):
		w.onward, out.upstream, out.offset = out, w, out.supplied-w.deleted
		if out.intake.Kind == Routes {
			s.connect(out) // its header may be known now
		}
	case port.Backlog() >= w.intake.Room:
		w.intake.Kind = Holds
	default:
		w.intake.Kind = NeedsStep
	}
}

// route asks a router what it will do with the wire's first character, if some
// queue holds that already.
func (s *Streams) route(w *stream) {
	holder, i, hops := w, 0, 0
	for i >= holder.supplied {
		if i, holder, hops = i-holder.offset, holder.upstream, hops+1; holder == nil || i > min(holder.firstMarker, holder.lastMarker) {
			return
		}
	}
	header := holder.held(i)
	if header.Origin = header.Origin.OnwardBy(hops); header.Symbol.Kind != spw.Data {
		return
	}
	w.intake = w.toHost.(StreamSwitch).Route(w.to, header)
	if w.routed = w.intake.Kind == Forwards; w.intake.Deletes {
		w.deleted = 1
	}
	if w.intake.Watchdog > 0 {
		s.until = min(s.until, s.start.Plus(w.intake.Watchdog))
	}
}

// held is a character that was in one of the wire's queues at the start.
func (w *stream) held(i int) Char {
	switch {
	case i < w.buffered:
		return *w.to.flow.received.At(i)
	case i < w.sent:
		return w.onCable[i-w.buffered]
	default:
		return *w.from.flow.backlog.At(i - w.sent)
	}
}

// feeds reports whether a wire's data goes on to another. Ways may form a ring,
// but each chain of wires needs a first one, so connect leaves the ring open.
func (w *stream) feeds(other *stream) bool {
	for w != nil && w != other {
		w = w.onward
	}
	return w != nil
}

// bound finds what the wire will be given, and how much of that it can send. A
// step is needed to send a character if the host then fetches one that no stream
// brings, or has more to do than to free an output.
func (w *stream) bound() {
	if w.end >= 0 {
		return
	}
	switch up := w.upstream; {
	case up != nil:
		up.bound()
		if w.end = max(w.supplied, up.limit+w.offset); up.firstMarker < up.limit {
			w.lastMarker = up.firstMarker + w.offset
			w.end = w.lastMarker + 1
		}
		w.limit = w.end
	case w.lastMarker != none:
		w.end, w.limit = w.supplied, w.lastMarker+1
	case w.supplied > w.sent && w.from.flow.sending:
		supply := min(w.fromHost.Supply(w.from), longestRun)
		w.end, w.limit = w.supplied+supply, w.sent+supply
	default:
		w.end, w.limit = w.supplied, w.sent
	}
	if w.lastMarker != none {
		if router, ok := w.fromHost.(StreamSwitch); !ok || !w.plain || router.Awaited(w.from) {
			w.limit = w.lastMarker
		}
	}
	if !w.plain && !w.from.flow.sending {
		w.limit = w.sent
	}
	w.firstMarker = min(w.firstMarker, w.lastMarker)
}
