package port

// worth weighs what streams cost against the steps that they spare, in steps of the
// inline engine. Where they do not pay, as among many codes or in a crowd of short
// packets, they rest, so that tries in vain take a small share of the time.
type worth struct {
	balance int
	wires   int // that have joined
	resting int // steps that must go by before the next try
}

const (
	wireCost     = 5  // of joining and leaving
	timedPerStep = 32 // characters that are timed at the cost of a step
	// A packet's start is paid for before its length pays back, so the balance may
	// fall so far for each wire, and for two more. It may rise four times as far.
	allowance = 40
	restShare = 8 // steps of rest for each that was lost
)

func (w *worth) limit() int { return allowance * (w.wires + 2) }

func (w *worth) spend(steps int) { w.balance -= steps }

func (w *worth) gain(steps int) { w.balance = max(w.balance, min(w.balance+steps, 4*w.limit())) }

// allows is asked at a step that could start a stream.
func (w *worth) allows() bool {
	w.resting = max(0, w.resting-2) // and its receiver's
	return w.resting == 0
}

// spent reports whether all streams should end, and starts their rest.
func (w *worth) spent() bool {
	if w.balance >= -w.limit() {
		return false
	}
	w.resting, w.balance = -w.balance*restShare, 0
	return true
}
