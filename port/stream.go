package port

import "github.com/spwemu/spwemu/internal/spw"

// Streams moves packets along their ways without a step for each character.
//
// Between the moments at which a host has something to decide or to record, ports
// trade only N-Chars and FCTs, whose times follow from the rules of flow control
// alone. So a link that has joined (stream_join.go) is stepped only at such moments.
//   - Its symbols are timed ahead on bare numbers (stream_plan.go), and by whole
//     periods once they repeat (stream_repeat.go).
//   - Before any step of a device, its buffers and backlogs catch up with those times
//     (stream_catch_up.go). The host then does as it always does (stream_step.go).
//   - After the step, the wires take up what it has changed (stream_ways.go), and what
//     lies ahead is timed again.
//   - A code, a fault or a change puts the symbols back on the cables (stream_end.go).
//
// Slow.EveryChar is its twin.
type Streams struct {
	// Until is the last instant that may be timed.
	Until spw.Time
	// StepCost is what a step costs the engine, where one of the inline engine costs 1.
	StepCost int

	now       spw.Time
	arrivedBy spw.Time // what is checked before this has arrived
	receiver  *Port    // whose step it is, or nil

	devices [][]*stream // the wires that leave each, by DeviceID
	// The wires whose sending or receiving ends have caught up, and may be changed by their hosts.
	senders, receivers []*stream
	groups             []*group
	spare              []*group
	stale              []*group // to be timed again
	worth              worth
	work               StreamWork

	chars []Char    // scratch
	piece spw.Piece // likewise
}

// group is links whose times depend on each other, since packets have joined them.
type group struct {
	streams *Streams
	wires   []*stream

	last  spw.Time // every symbol that starts by then is timed
	round int

	stale bool
	early bool // last is no step of its own, but one of a core
}

// stream is one wire. Its N-Chars are numbered from the oldest that it held as it joined:
//
//	taken     arrived     started    supplied                      end
//	  | buffer |   cable    | backlog  |  upstream, or the host ...  |
//
// Each end's numbers are those of its last catching up, and its port's queue agrees
// with them. Only the last of those that it has still to send can be an end marker.
type stream struct {
	// Each round of a plan reads these of every wire.
	due    spw.Time // it starts no symbol earlier, unless another wire does first
	free   spw.Time // the end of the last symbol that is timed
	step   spw.Time // the first that either of its ports needs, as far as it is timed
	booked bool     // that step
	round  int

	sendTerms
	receiveTerms
	arrivals, fctTimes []spw.Time // when each is checked

	bit, delay      spw.Time
	charLag, fctLag spw.Time // from a symbol's start until it is checked
	back            *stream  // the opposite wire
	group           *group

	started, arrived    int
	fctsSent, fctsHeard int
	// The first N-Char that needs one of back's FCTs, and the first of back's that
	// one of this wire's lets go.
	unpaid, ungranted int

	from, to         *Port
	fromHost, toHost StreamHost
	router           StreamSwitch // fromHost, if it is one
	// plain says that neither a trace nor a framer has to see headers and end markers.
	plain bool

	senderOpen, receiverOpen bool

	chars   charLog // those that have started, as far as they have been asked for
	markers []int   // the end markers among those that have started and are not taken

	joined struct{ arrived, started, fctsSent int } // the counts as it joined

	sentBefore     sendTerms // scratch of takeUp
	receivedBefore receiveTerms

	reached, stride int // scratch of repeat
}

// sendTerms is what the host at a wire's start has left it to do.
type sendTerms struct {
	upstream   *stream // through the router
	offset     int     // a character from upstream has its number there, plus this
	supplied   int
	end        int // past the last that it will be given, or none
	lastMarker int // the one that it has still to send, or none
	sendStep   int // the first whose start needs a step, or none
	awaited    bool
}

// receiveTerms is the same of the host at its end.
type receiveTerms struct {
	intake      Intake
	onward      *stream // through the router
	taken       int
	firstMarker int      // from taken on, or none
	arrivalStep int      // the first whose arrival needs a step, or none
	roomAt      spw.Time // of its port
}

const (
	none = 1 << 30
	// After so many N-Chars, or runs of them, a wire joins afresh. That bounds its memory.
	mostChars = 2048
	mostRuns  = 96
	mostFCTs  = mostChars / fctChars
)

// lengthen makes a slice n long. It grows in two steps to about the most that it will
// hold, so that a long run takes no more memory than a short one.
func lengthen[T any](items []T, n, most int) []T {
	if n <= cap(items) {
		return items[:n]
	}
	size := most / 8
	if n > size {
		size = max(most, n)
	}
	return append(make([]T, 0, size+size/4), items...)[:n]
}

// StreamWork is what the streams have done.
type StreamWork struct {
	Joined   int // wires
	Steps    int // of their ports
	Symbols  int // sent without one
	Repeated int // data that was timed by periods
	Freed    int // end markers that have left a router without a step
}

// Work is that of all the streams so far.
func (s *Streams) Work() StreamWork { return s.work }

// Has reports whether some link of a device has joined.
func (s *Streams) Has(d spw.DeviceID) bool {
	return int(d) < len(s.devices) && len(s.devices[d]) > 0
}

// Streaming reports whether the port's link has joined.
func (p *Port) Streaming() bool { return p.stream != nil }
