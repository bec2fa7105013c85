package conform

import (
	"errors"
	"fmt"

	"github.com/spwemu/spwemu/internal/spw"
)

// creditLimit sends no N-Char, so every FCT that comes is outstanding.
func creditLimit(t *tester) finding {
	if err := t.connect(); err != nil {
		return unmade(err)
	}
	t.waitUntil(t.now + fctWithin)
	measured := fmt.Sprintf("%d credits", t.creditHeld())
	if t.creditHeld() > mostCredit {
		return failed(measured, "the core sent %d FCTs with no N-Char coming to it, and the most is 7", t.link.fcts)
	}
	return passed("%s", measured)
}

func creditErrorFCT(t *tester) finding {
	const tries = 3
	for range tries {
		if err := t.connect(); err != nil {
			return unmade(err)
		}
		t.keepCredit = mostCredit
		t.waitFor(stopWithin, func() bool { return t.creditGiven()+fctCredit > mostCredit })
		if !t.staysUp() {
			return failed("reset too soon", "the link fell when its credit was %d, and it may be 56", t.creditGiven())
		}
		t.keepCredit = 0
		if t.send(fct); !t.staysUp() {
			return passed("holds at 56, resets at the next FCT")
		}
		if t.creditGiven() > mostCredit {
			return failed("no reset", "the core went on sending when an FCT brought its credit to %d", t.creditGiven())
		}
	}
	return unmade(errors.New("the core's own packets use up each FCT: let the bench send none, or --skip credit_error_fct"))
}

// creditErrorNChar sends one packet until the core is full and gives no more
// credit. An echo, or a router's own port, fills because it is given only one FCT.
func creditErrorNChar(t *tester) finding {
	const mostFill = 4500 // two FIFOs of 2 KiB, and more
	if err := t.connect(); err != nil {
		return unmade(err)
	}
	for t.waitFor(fctWithin, func() bool { return t.creditHeld() > 0 }) && t.linkIsUp() {
		if t.nchars >= mostFill {
			return unmade(fmt.Errorf("the core still gives credit after %d N-Chars: let the bench stop reading them, or --skip credit_error_nchar", t.nchars))
		}
		for t.creditHeld() > 0 {
			t.send(data(byte(t.port)))
		}
		t.waitUntil(t.next - window)
	}
	if !t.linkIsUp() {
		return failed("reset too soon", "the link fell after %d N-Chars, each of which had credit", t.nchars)
	}
	taken := t.nchars
	if t.send(data(0)); !t.staysUp() {
		return passed("takes %d N-Chars, resets at the next", taken)
	}
	if t.creditHeld() >= 0 {
		return unmade(errors.New("the core gave more credit just as it seemed full"))
	}
	return failed("no reset", "the core gave credit for %d N-Chars, and went on sending after one more", taken)
}

// creditObeyed first leaves the core 56 credits, which the restart must take from it.
func creditObeyed(t *tester) finding {
	if err := t.connectEcho(); err != nil {
		return unmade(err)
	}
	t.keepCredit = mostCredit
	t.waitFor(stopWithin, func() bool { return t.creditGiven()+fctCredit > mostCredit })
	if err := t.connect(); err != nil {
		return unmade(err)
	}
	for i := range byte(8) {
		t.queue = append(t.queue, packet(i, i)...)
	}
	for fcts := 1; fcts <= 2; fcts++ {
		t.waitFor(echoWithin, func() bool { return t.creditGiven() <= 0 })
		t.waitUntil(t.now + 12*t.options.Rate.BitTime()*spw.DataBits + echoDelay)
		measured := fmt.Sprintf("%d N-Chars for %d credits", t.link.nchars, fcts*fctCredit)
		if t.creditGiven() != 0 {
			return failed(measured, "the core had 24 N-Chars to send back, and sent %s", measured)
		}
		t.send(fct)
	}
	return passed("8 N-Chars for one FCT, 16 for two")
}
