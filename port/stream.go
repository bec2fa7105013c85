package port

import (
	"github.com/spwemu/spwemu/internal/spw"
)

// Streams moves packets along their ways without a step for each character.
//
// Between the moments at which a host has something to decide or to record, ports
// trade only N-Chars and FCTs. So up to the next step that could do anything else,
// the time of each symbol follows from the rules of flow control alone. For such
// a span, Streams
//   - follows each packet from wire to wire, and a header through the routers whose
//     outputs are free (stream_ways.go);
//   - times the symbols on bare numbers (stream_plan.go), and by whole periods once
//     they repeat (stream_repeat.go);
//   - leaves ports and hosts just as single steps would have (stream_apply.go).
//
// Slow.EveryChar is its twin.
type Streams struct {
	// Reach offers Join the link of a port that a packet's way has led to.
	Reach func(spw.Endpoint)

	all   []*stream // reused
	count int       // of those, in use
	start spw.Time  // the first instant of the span
	floor spw.Time  // no symbol that is not yet timed starts earlier
	until spw.Time  // the first instant that is left to single steps
	bit   spw.Time  // the shortest of the wires

	chars      []Char    // scratch
	piece      spw.Piece // likewise
	given      []Char    // by the host at the start of a chain of wires
	firstGiven int       // the number of given[0] on the chain's first wire
	work       StreamWork
}

// stream is one wire. Its N-Chars are numbered from the oldest in the receive
// buffer, through those on the cable and in the backlog, to those yet to come:
//
//	0        buffered      sent       supplied          limit      end
//	| buffer |    cable    | backlog  |  upstream, or the host  ...  |
//
// Only the last of those that it has still to send can be an end marker.
type stream struct {
	from, to         *Port
	fromHost, toHost StreamHost
	back             *stream // the opposite wire
	upstream, onward *stream // through the routers at its ends

	intake  Intake
	routed  bool // its first character is a header, which opens the way onward
	deleted int  // 1 if that header goes no further
	// plain says that neither a trace nor a framer has to see headers and end markers.
	plain bool

	bit, delay      spw.Time
	charLag, fctLag spw.Time // from a symbol's start until it is checked

	buffered, sent, supplied int
	limit                    int // the first that is not sent in the span
	end                      int // past the last that it will be given; if above limit, sending needs a step
	firstMarker              int // the first end marker for its receiver, or none
	lastMarker               int // the one that its transmitter has still to send, or none
	offset                   int // a character from upstream has its number there, plus this

	credit, granted int    // of from, at the start
	oldFCTs         int    // on the cable at the start
	onCable         []Char // likewise

	arrivals, fctTimes []spw.Time // when each is checked
	free               spw.Time   // the end of the last of them
	heard              int        // how many of back's FCTs are known to be checked by then
	nextChar, nextFCT  spw.Time   // the next of each starts no earlier

	started, arrived, taken int // N-Chars, by the end of the span
	stride                  int // N-Chars in a period
}

const (
	none = 1 << 30
	// longestRun bounds the characters that a host gives in one span.
	longestRun = 1500
	// A span is so many bits at least, to be worth a plan, and so many at most,
	// since the events of the rest of the network pile up during it.
	shortestSpan = 3 * spw.DataBits
	longestSpan  = 4 * longestRun * spw.DataBits
)

// Begin starts a span just after now. Every step up to now must be done.
func (s *Streams) Begin(now spw.Time) {
	for _, w := range s.all[:s.count] {
		w.from.stream = nil
	}
	s.count, s.start, s.floor, s.until, s.bit = 0, now+1, now+1, spw.Never, spw.Never
}

// Flow runs the links that were taken in, to before until at the latest, and
// returns the first instant that it has left alone.
func (s *Streams) Flow(until spw.Time) spw.Time {
	if s.until = min(s.until, until); s.count == 0 || s.until-s.start < shortestSpan*s.bit {
		return s.start
	}
	s.until = min(s.until, s.start.Plus(longestSpan*s.bit))
	s.followWays()
	wires := s.all[:s.count]
	s.work.Planned += s.count
	if s.plan(wires); s.until <= s.start {
		return s.start
	}
	s.apply(wires)
	return s.until
}

// StreamWork is what the spans have cost, and what they have done.
type StreamWork struct {
	Joined, Planned int // wires
	Symbols         int // sent
	Repeated        int // of those, the data that was timed by periods
	Routed, Freed   int // headers and end markers that have passed a router
	Poured          int // bytes that were never characters
}

// Work is that of all the spans so far.
func (s *Streams) Work() StreamWork { return s.work }
