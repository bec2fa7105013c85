package conform

import (
	"errors"
	"fmt"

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

	dead     error // it never starts, so no check waits for it again
	restart  *restartTimes
	enabling *estimate
	markers  byte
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

// begin starts to send NULLs, no sooner than a time.
func (t *tester) begin(at spw.Time) {
	t.on, t.link, t.fcts, t.nchars = true, &transmission{}, 0, 0
	t.next, t.bitTime, t.parity = max(at, t.now, t.next), spw.StartRate.BitTime(), false
}

// stop ends with a NULL, which leaves both signals low.
func (t *tester) stop() {
	if t.on {
		t.send(null)
	}
	t.on, t.keepCredit, t.queue = false, 0, nil
}

// disconnect stops, and waits for the core to.
func (t *tester) disconnect() error {
	silent := func() bool { return t.now-t.last >= quiet && t.coreIsSilent() }
	t.stop()
	if t.dead != nil || t.waitFor(stopWithin, silent) {
		return t.dead
	}
	// It knows no disconnect. That is one check's failure, and need not hinder the others.
	t.begin(t.now)
	t.send(null)
	t.spoilParity()
	t.stop()
	if !t.waitFor(stopWithin, silent) {
		t.dead = errors.New("the core cannot be reset: it goes on sending after a disconnect and a parity error")
	}
	return t.dead
}

// awaitStart waits for the core to send NULLs anew.
func (t *tester) awaitStart(within spw.Time) bool {
	before := t.core.sent
	if !t.waitFor(within, func() bool { return t.core.sent != before && t.core.sent.nulls > 0 }) {
		return false
	}
	t.link = t.core.sent
	return true
}

// reachStarted resets the link, and sends NULLs until the core does.
func (t *tester) reachStarted() error {
	if err := t.disconnect(); err != nil {
		return err
	}
	t.begin(t.now)
	within := startWithin
	if t.core.starts == 0 {
		within = powerUpWithin
	}
	switch {
	case t.awaitStart(within):
	case t.sim.Undriven(t.port):
		t.dead = errors.New("the core's data and strobe are not 0 or 1: see that they reach spwemu_pins, and that the bench resets the core")
	case t.coreIsSilent() && t.core.starts == 0:
		t.dead = fmt.Errorf("the core sent nothing in %s of NULLs: see that the bench ends its reset, and sets LinkStart or AutoStart", within)
	default:
		t.dead = fmt.Errorf("the core sent no NULL in %s of NULLs: see that its data and strobe are not swapped, and that it restarts unasked", within)
	}
	return t.dead
}

// reachConnecting goes on until the core has sent an FCT.
func (t *tester) reachConnecting() error {
	if err := t.reachStarted(); err != nil {
		return err
	}
	if !t.waitFor(fctWithin, func() bool { return t.link.fcts > 0 }) {
		return errors.New("the core answers NULLs with no FCT: see that its inputs are not swapped, and that its receive FIFO has room")
	}
	return nil
}

// connect goes on to Run, with one FCT.
func (t *tester) connect() error {
	if err := t.reachConnecting(); err != nil {
		return err
	}
	t.send(fct, null)
	t.bitTime = t.options.Rate.BitTime()
	t.send(null, null)
	t.waitUntil(t.next + quiet)
	if t.now-t.link.last > spw.Microsecond {
		return fmt.Errorf("the link fell as soon as it was sent an FCT, and then NULLs at %s", t.options.Rate)
	}
	return nil
}

// alignTo idles until an offset from one of the core's NULLs, so that what
// follows meets the core's clock and its characters in the same way each time.
func (t *tester) alignTo(offset spw.Time) {
	last := t.link.lastNULL
	at, period := last.At+offset, max(last.End-last.At, ns)
	t.idleTo(at + ((t.soonest()-at)/period+1)*period)
}
