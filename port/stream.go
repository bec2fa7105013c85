package port

import "github.com/spwemu/spwemu/internal/spw"

// Streams moves long runs of data characters in one go.
//
// Inside a packet, ports trade only data and FCTs and record no event. So up to
// the next step that could do anything else, the time of each symbol follows
// from the rules of flow control alone. Streams works those times out on bare
// numbers, and then leaves ports and hosts just as single steps would have.
// Slow.EveryChar is its twin.
type Streams struct {
	all   []*stream // reused
	count int       // of those, in use
	floor spw.Time  // no symbol that is not yet timed starts earlier
	until spw.Time  // the first instant that is left to single steps
	chars []Char
}

// StreamHost is a host that can tell what it does with a run of data.
type StreamHost interface {
	// Intake says what becomes of data that reaches the port now.
	Intake(p *Port) Intake
	// Supply is how many data characters the host has for the port, one for
	// each that leaves, apart from any that it forwards.
	Supply(p *Port) int
	// Give appends n of those.
	Give(p *Port, chars []Char, n int) []Char
	// Took says that the host has read or forwarded chars, and when it last
	// saw their packet move.
	Took(p *Port, chars []Char, moved spw.Time)
}

// Intake is what a host does with arriving data.
type Intake struct {
	Kind IntakeKind
	// Of Forwards: the output, the delay on the way there, and the most that
	// its backlog takes.
	Output *Port
	Delay  spw.Time
	Room   int
}

// IntakeKind tells intakes apart.
type IntakeKind uint8

// What a host may do with the next character.
const (
	NeedsStep IntakeKind = iota // anything but the three below
	Holds                       // leaves it in the buffer
	Reads                       // at once
	Forwards                    // to one output
)

// stream is one wire. Its N-Chars are numbered from the oldest in the receive
// buffer, through those on the cable and in the backlog, to those yet to come.
type stream struct {
	from, to           *Port
	fromHost, toHost   StreamHost
	back               *stream // the opposite wire
	upstream, onward   *stream // through the routers at its ends
	intake             Intake
	bit, delay         spw.Time
	charLag, fctLag    spw.Time // from a symbol's start until it is checked
	buffered, sent     int      // where the cable's characters start, and the backlog's
	supplied           int      // where the backlog's end
	limit              int      // the first whose sending needs a step
	credit, granted    int      // of from, at the start
	free               spw.Time
	arrivals, fctTimes []spw.Time // when each is checked
	oldFCTs            int        // on the cable at the start
}

// longestRun bounds the characters that a wire times in one go.
const longestRun = 512

// Begin forgets the last links. Every step up to now must be done.
func (s *Streams) Begin(now spw.Time) {
	for _, w := range s.all[:s.count] {
		w.from.stream = nil
	}
	s.count, s.floor, s.until = 0, now+1, spw.Never
}

// Join takes a link in if it is inside a packet and carries only data and FCTs.
// Its ports' own steps then set no limit.
func (s *Streams) Join(ends [2]*Port, hosts [2]StreamHost, delay spw.Time) {
	a, b := ends[0], ends[1]
	if !a.flow.sending && !b.flow.sending || !onlyDataAndFCTs(a, b) || !onlyDataAndFCTs(b, a) {
		return
	}
	for len(s.all) < s.count+2 {
		s.all = append(s.all, new(stream))
	}
	pair := s.all[s.count : s.count+2]
	s.count += 2
	for i, w := range pair {
		from, to := ends[i], ends[1-i]
		*w = stream{
			from: from, to: to, fromHost: hosts[i], toHost: hosts[1-i], back: pair[1-i],
			bit: from.tx.bit, delay: delay, arrivals: w.arrivals[:0], fctTimes: w.fctTimes[:0],
		}
		from.stream = w
		s.until = min(s.until, from.codes.firstReady(), to.line.quietUntil())
	}
}

// Streaming reports whether the port's link has been taken in.
func (p *Port) Streaming() bool { return p.stream != nil }

// onlyDataAndFCTs reports whether a wire is in Run with only data and FCTs on it, and
// its two ends agree on the credit.
func onlyDataAndFCTs(from, to *Port) bool {
	l := &to.line
	if !from.Running() || from.owesNULL() || l.bitwise || l.owed || l.unsteadyAt != spw.Never || from.frames != nil && !from.frames.AtRest() {
		return false
	}
	credit := from.flow.credit + l.count(spw.Data) + fctChars*from.line.count(spw.FCT)
	return credit == to.flow.granted && l.count(spw.Data)+l.count(spw.FCT) == l.queue.Len()
}

// Flow runs the links that were taken in, to before until at the latest, and
// returns the first instant that it has left alone.
func (s *Streams) Flow(until spw.Time) spw.Time {
	const worthwhile = 4 * spw.DataBits
	from, wires := s.floor, s.all[:s.count]
	if s.until = min(s.until, until); len(wires) == 0 || s.until-from < worthwhile*wires[0].bit {
		return from
	}
	for _, w := range wires {
		w.read()
	}
	for _, w := range wires {
		s.connect(w)
	}
	for _, w := range wires {
		w.bound()
	}
	if s.plan(wires); s.until <= from || s.until == spw.Never {
		return from
	}
	s.apply(wires)
	return s.until
}

// read notes what is on the wire and at its ends.
func (w *stream) read() {
	w.charLag, w.fctLag = w.delay+(spw.DataBits+spw.CheckBits)*w.bit, w.delay+(spw.ControlBits+spw.CheckBits)*w.bit
	w.credit, w.granted, w.free = w.from.flow.credit, w.from.flow.granted, w.from.tx.free
	buffer, cable := &w.to.flow.received, &w.to.line.queue
	for i := range buffer.Len() {
		w.arrivals = append(w.arrivals, buffer.At(i).At)
	}
	for i := range cable.Len() {
		if signal := cable.At(i); signal.Symbol().Kind == spw.FCT {
			w.fctTimes = append(w.fctTimes, signal.checked())
		} else {
			w.arrivals = append(w.arrivals, signal.checked())
		}
	}
	w.buffered, w.sent, w.oldFCTs = buffer.Len(), len(w.arrivals), len(w.fctTimes)
	w.supplied = w.sent + w.from.Backlog()
}

// connect finds out where a wire's data goes.
func (s *Streams) connect(w *stream) {
	if w.intake = w.toHost.Intake(w.to); !w.to.flow.receiving && w.buffered == 0 {
		w.intake = Intake{Kind: NeedsStep} // a header is next
	}
	if out := w.intake.Output; w.intake.Kind == Forwards {
		switch {
		case out.stream != nil && !out.Spilling() && !out.stream.feeds(w):
			w.onward, out.stream.upstream = out.stream, w
		case out.Backlog() >= w.intake.Room:
			w.intake.Kind = Holds
		default:
			w.intake.Kind = NeedsStep
		}
	}
	if w.intake.Kind == NeedsStep && w.sent > w.buffered {
		s.until = min(s.until, w.arrivals[w.buffered])
	}
}

// feeds reports whether a wire's data goes on to another. In a routing loop a
// packet may follow its own tail, but apply needs each chain of wires to have a
// first one, so connect leaves the ring open.
func (w *stream) feeds(other *stream) bool {
	for w != nil && w != other {
		w = w.onward
	}
	return w != nil
}

// bound finds the first character that cannot be sent without a step: a header,
// an end marker, or one that makes room for an end marker.
func (w *stream) bound() {
	data := dataAhead(&w.from.flow.backlog)
	switch up := w.upstream; {
	case w.intake.Kind == NeedsStep || !w.from.flow.sending:
		w.limit = w.sent
	case data < w.from.Backlog():
		w.limit = w.sent + data
	case up == nil:
		w.limit = w.sent + min(w.fromHost.Supply(w.from), longestRun)
	default:
		w.limit = w.sent + longestRun
		if data := dataAhead(&up.to.flow.received); data < up.buffered {
			w.limit = max(w.sent, w.supplied+data-up.intake.Room)
		}
	}
}
