package port

import "github.com/spwemu/spwemu/internal/spw"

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
	booked bool     // that step has been asked for
	round  int      // the last in which it advanced

	sendTerms
	receiveTerms
	arrivals, fctTimes []spw.Time // when each is checked

	bit, delay      spw.Time
	charLag, fctLag spw.Time // from a symbol's start until it is checked
	back            *stream  // the opposite wire
	group           *group

	started, arrived    int
	fctsSent, fctsHeard int
	// The first N-Char that needs one of back's FCTs, and the first of back's N-Chars
	// that needs one of this wire's.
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
	end        int  // past the last that it will be given, or none
	lastMarker int  // the one that it has still to send, or none
	sendStep   int  // the first whose start needs a step, or none
	awaited    bool // a header waits for the output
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
	none = 1 << 30 // the number of no N-Char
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
