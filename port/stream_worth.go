package port

import "github.com/spwemu/spwemu/internal/spw"

// worth weighs what streams cost against what they spare. Its unit is the two steps of a
// symbol on the inline engine. Where streams do not pay, as among many codes or in a crowd
// of short packets, they rest, so that tries in vain take a small share of the time.
type worth struct {
	balance int
	wires   int      // that have joined
	resting int      // steps that must go by before the next try
	cutAt   spw.Time // when a code or a change last ended a stream
}

const (
	wireCost     = 8  // of joining and leaving
	timedPerUnit = 32 // characters that are timed at the cost of one
	// A packet's start is paid for before its length pays back, so the balance may
	// fall so far for each wire, and for two more. It may rise four times as far.
	allowance = 120
	restShare = 16 // steps of rest for each unit that was lost
)

func (w *worth) limit() int { return allowance * (w.wires + 2) }

func (w *worth) spend(units int) { w.balance -= units }

func (w *worth) gain(units int) { w.balance = max(w.balance, min(w.balance+units, 4*w.limit())) }

// Rests reports whether no link may stream at the step that comes, and counts that step.
func (s *Streams) Rests() bool {
	if s.worth.resting == 0 {
		return false
	}
	s.worth.resting--
	return true
}

// longestRun is how many characters a host may give on a wire before it is asked again.
// Whatever has last cut in may soon do so again, and what is timed past that is wasted.
func (s *Streams) longestRun(w *stream) int {
	const least, growth = 32, 4
	calm := (s.now - s.worth.cutAt) / (spw.DataBits * w.bit)
	return max(0, min(mostChars-w.started, least+growth*int(min(calm, mostChars))))
}

// spent reports whether all streams should end, and starts their rest.
func (w *worth) spent() bool {
	if w.balance >= -w.limit() {
		return false
	}
	w.resting, w.balance = -w.balance*restShare, 0
	return true
}
