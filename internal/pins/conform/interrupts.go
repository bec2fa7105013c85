package conform

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

func interruptRelay(r *router) finding {
	for _, t := range r.testers {
		code, _, err := r.clearCodes()
		if err != nil {
			return unmade(err)
		}
		if out := r.exchange(arrival{0, t.port, code}); !out.flooded(code, t.port) {
			return failed("wrong ports", "%s went into port %d, and %s", code, t.port, out)
		}
	}
	return passed("from each of %d ports", len(r.testers))
}

func interruptDuplicate(r *router) finding {
	for port := spw.PortNumber(1); port <= 2; port++ {
		code, _, err := r.clearCodes()
		if err != nil {
			return unmade(err)
		}
		if out := r.exchange(arrival{0, 1, code}, arrival{r.gap(), port, code}); out.copies(1, code)+out.copies(2, code) > 1 {
			return failed("relayed twice", "%s went into port 1, and %s later into port %d, and %s", code, r.gap(), port, out)
		}
	}
	return passed("discarded on the same port, and on another")
}

// interruptIDs allows a register of fewer bits (5.6.5.5e), but then an id without a bit is never relayed.
func interruptIDs(r *router) finding {
	if err := r.needTimeout(); err != nil {
		return unmade(err)
	}
	measured := fmt.Sprintf("%d of 32 ids relayed", len(r.isr.ids))
	for id := range spw.ID(spw.StandardIDs) {
		if slices.Contains(r.isr.ids, id) {
			continue
		}
		r.awaitTimeout(slices.Max(r.raised[:]))
		if code := spw.InterruptCode(id); r.inTurn(code).total() > 0 {
			return failed(measured, "%s is relayed alone, but not while other interrupts are set", code)
		}
		break
	}
	return passed("%s", measured)
}

func interruptTimeout(r *router) finding {
	isr, stated := r.survey(), r.options.InterruptTimeout
	switch {
	case isr.neverCleared > 0 && stated > 0:
		return failed("over "+isr.neverCleared.Rough(), "interrupt 0 was repeated for %s and relayed only once, though the timeout is %s", isr.neverCleared.Rough(), stated)
	case isr.err != nil:
		return unmade(isr.err)
	case stated > 0 && (isr.timeout.most < stated*3/4 || isr.timeout.least > stated*5/4):
		return failed(isr.timeout.String(), "the bit cleared after %s, and the timeout is %s", isr.timeout, stated)
	case isr.timeout.least == 0:
		return unmade(errors.New("every copy of an interrupt is relayed, so no timeout shows"))
	default:
		return passed("%s", isr.timeout)
	}
}

// staggered is two instants around a timeout that starts at 0: one inside it, and one
// after it that is still inside a timeout which starts at the first.
func (r *router) staggered() (inside, after spw.Time) {
	return r.isr.timeout.least * 6 / 10, r.isr.timeout.most * 12 / 10
}

func interruptTimers(r *router) finding {
	if err := r.needTimeout(); err != nil {
		return unmade(err)
	}
	ids, err := r.clearIDs(2)
	if err != nil {
		return unmade(err)
	}
	first, second := spw.InterruptCode(ids[0]), spw.InterruptCode(ids[1])
	inside, after := r.staggered()
	out := r.exchange(arrival{0, 1, first}, arrival{inside, 1, second}, arrival{after, 1, second}, arrival{after, 1, first})
	if out.copies(2, first) != 2 || out.copies(2, second) != 1 {
		return failed("one timer for both", "%s came at 0, %s at %s, and both again at %s, when only the first had timed out; %s",
			first, second, inside.Rough(), after.Rough(), out)
	}
	return passed("two ids time out apart")
}

// withAcks makes a check that is given the two codes of a clear id.
func withAcks(r *router, check func(interrupt, ack spw.Code) finding) finding {
	if err := r.needAcks(); err != nil {
		return unmade(err)
	}
	interrupt, ack, err := r.clearCodes()
	if err != nil {
		return unmade(err)
	}
	return check(interrupt, ack)
}

func ackRelay(r *router) finding {
	if err := r.needAcks(); err != nil {
		return unmade(err)
	}
	for _, t := range r.testers {
		interrupt, ack, err := r.clearCodes()
		if err != nil {
			return unmade(err)
		}
		source := t.port%spw.PortNumber(len(r.testers)) + 1
		if out := r.exchange(arrival{0, source, interrupt}, arrival{r.gap(), t.port, ack}); !out.flooded(ack, t.port) {
			return failed("wrong ports", "%s went into port %d and then %s into port %d, and %s", interrupt, source, ack, t.port, out)
		}
	}
	return passed("from each of %d ports", len(r.testers))
}

func ackClears(r *router) finding {
	return withAcks(r, func(interrupt, ack spw.Code) finding {
		if out := r.exchange(arrival{0, 1, interrupt}, arrival{r.gap(), 2, ack}, arrival{2 * r.gap(), 1, interrupt}); out.copies(2, interrupt) != 2 {
			return failed("still set", "%s, %s and %s again came %s apart, and %s", interrupt, ack, interrupt, r.gap(), out)
		}
		return passed("raised again %s after it", r.gap())
	})
}

func ackStopsTimer(r *router) finding {
	return withAcks(r, func(interrupt, ack spw.Code) finding {
		inside, after := r.staggered()
		out := r.exchange(arrival{0, 1, interrupt}, arrival{r.gap(), 2, ack}, arrival{inside, 1, interrupt}, arrival{after, 1, interrupt})
		switch out.copies(2, interrupt) {
		case 2:
			return passed("the next interrupt has a whole timeout")
		case 3:
			return failed("cleared early", "%s was acknowledged, and raised again at %s; a copy at %s was relayed, so the first timer ran on",
				interrupt, inside.Rough(), after.Rough())
		default:
			return unmade(errors.New("an acknowledgement does not clear the bit"))
		}
	})
}

// ackUnexpected uses an id whose interrupt has timed out, and then a second acknowledgement.
func ackUnexpected(r *router) finding {
	return withAcks(r, func(interrupt, ack spw.Code) finding {
		r.inTurn(interrupt)
		r.awaitTimeout(r.raised[interrupt.ID()])
		if out := r.exchange(arrival{0, 2, ack}); out.total() > 0 {
			return failed("relayed", "%s came after its interrupt had timed out, and %s", ack, out)
		}
		if out := r.exchange(arrival{0, 1, interrupt}, arrival{r.gap(), 2, ack}, arrival{2 * r.gap(), 2, ack}); out.copies(1, ack) > 1 {
			return failed("relayed twice", "%s came twice for one interrupt, and %s", ack, out)
		}
		return passed("ignored after the timeout, and when repeated")
	})
}
