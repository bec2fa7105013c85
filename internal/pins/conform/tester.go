package conform

import (
	"github.com/spwemu/spwemu/internal/spw"
)

const (
	fctCredit  = 8
	mostCredit = 56

	// How long the core is given. Each is far more than the standard's times come to.
	powerUpWithin = 2 * spw.Millisecond
	startWithin   = 200 * us
	stopWithin    = 40 * us
	fctWithin     = 20 * us
	// reaction is how long it is given to fall silent after an error. It is well short
	// of the timeouts of Started and Connecting, so those are not taken for an answer.
	reaction = 4 * us
	// runHeld shows that a link is in Run: it is twice the longest that Connecting lasts.
	runHeld = 30 * us
)

// tester plays the other end of one port's link. It has no state machine: the
// checks say what it sends, and it fills the gaps with NULLs.
type tester struct {
	*bench
	transmitter
	port spw.PortNumber
	core *record
	step func()

	on           bool
	link         *transmission // the core's, that answered this start
	fcts, nchars int           // sent since the start
	// keepCredit, if not 0, is the most credit that FCTs are sent unasked to keep up.
	keepCredit int
	queue      []spw.Symbol // N-Chars that wait for credit

	dead      error // it never starts, so no check waits for it again
	neverRuns error // it did not stay in Run
	hasRun    bool
	restart   *restartTimes
	enabling  *estimate
	markers   byte
}

func newTester(b *bench, port spw.PortNumber) *tester {
	t := &tester{bench: b, port: port, core: newRecord(), step: b.step}
	t.drive = func(at spw.Time, data, strobe bool) {
		if b.err == nil {
			b.sim.Drive(port, at, data, strobe)
		}
	}
	return t
}

// creditGiven is the N-Chars that the core may still send, and creditHeld those that it may be sent.
func (t *tester) creditGiven() int { return t.fcts*fctCredit - t.link.nchars }
func (t *tester) creditHeld() int  { return t.link.fcts*fctCredit - t.nchars }

func (t *tester) send(symbols ...spw.Symbol) {
	for _, s := range symbols {
		t.symbol(s)
		switch s.Kind {
		case spw.FCT:
			t.fcts++
		case spw.Data, spw.EOP, spw.EEP:
			t.nchars++
		case spw.NULL, spw.Broadcast:
		}
	}
}

// fill keeps the wire busy until a time.
func (t *tester) fill(until spw.Time) {
	for t.on && t.next < until {
		switch {
		case t.keepCredit > 0 && t.creditGiven()+fctCredit <= t.keepCredit:
			t.send(fct)
		case len(t.queue) > 0 && t.creditHeld() > 0:
			t.send(t.queue[0])
			t.queue = t.queue[1:]
		default:
			t.send(null)
		}
	}
}

func (t *tester) waitUntil(at spw.Time) {
	for t.now < at {
		t.step()
	}
}

// waitFor reports whether something comes to hold within a time.
func (t *tester) waitFor(within spw.Time, holds func() bool) bool {
	for deadline := t.now + within; !holds(); t.step() {
		if t.now >= deadline {
			return false
		}
	}
	return true
}

func (t *tester) coreIsSilent() bool { return t.now-t.core.sent.last >= quiet }

// linkIsUp reports whether the core has sent without a break since it answered this start.
func (t *tester) linkIsUp() bool { return t.on && t.link == t.core.sent && !t.coreIsSilent() }

// staysUp reports whether the link is still up when the core has had time to answer all that is booked.
func (t *tester) staysUp() bool {
	return !t.waitFor(t.next-t.now+reaction+quiet, func() bool { return !t.linkIsUp() })
}

// nullTime is how long the core's latest NULL lasted.
func (t *tester) nullTime() spw.Time { return max(t.link.lastNULL.End-t.link.lastNULL.At, ns) }

// alignTo idles until an offset from one of the core's NULLs, so that what
// follows meets the core's clock and its characters in the same way each time.
func (t *tester) alignTo(offset spw.Time) {
	at, period := t.link.lastNULL.At+offset, t.nullTime()
	t.idleTo(at + ((t.soonest()-at)/period+1)*period)
}
