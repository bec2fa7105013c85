package conform

import (
	"errors"
	"fmt"

	"github.com/spwemu/spwemu/internal/spw"
)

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

// connect goes on to Run, with one FCT. The first time, it sees that the link
// holds, so that no check takes a fall for the answer to what it has sent.
func (t *tester) connect() error {
	if t.neverRuns != nil {
		return t.neverRuns
	}
	if err := t.reachConnecting(); err != nil {
		return err
	}
	t.send(fct, null)
	t.bitTime = t.options.Rate.BitTime()
	t.send(null, null)
	t.waitUntil(t.next + quiet)
	if !t.hasRun {
		t.waitFor(runHeld, t.coreIsSilent)
	}
	if t.link == t.core.sent && t.now-t.link.last <= us {
		t.hasRun = true
		return nil
	}
	err := fmt.Errorf("the core stopped %s after its first NULL, though it had been sent an FCT, and then NULLs at %s",
		(t.link.last - t.link.first).Rough(), t.options.Rate)
	if !t.hasRun {
		t.neverRuns = err
	}
	return err
}
