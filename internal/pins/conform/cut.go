package conform

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

// cutPacket lets the core send eight bytes of a packet, and disconnects while it waits for credit.
func cutPacket(t *tester) finding {
	head := packet(0x10, 0x11, 0x12, 0x13, 0x14, 0x15, 0x16, 0x17)[:fctCredit]
	rest, next := packet(0x18, 0x19, 0x1a, 0x1b), packet(0x21, 0x22)
	err := t.connectEcho()
	if err == nil {
		err = t.load(head)
	}
	if err == nil {
		t.send(fct)
		t.waitFor(echoWithin, func() bool { return t.creditGiven() <= 0 })
		err = t.load(slices.Concat(rest, next))
	}
	if err != nil {
		return unmade(err)
	}
	back, err := t.afterRestart()
	if err != nil && !errors.Is(err, errNoEcho) {
		return unmade(err)
	}
	if back = slices.Concat(packets(back)...); !slices.Equal(back, next) {
		return failed(show(back), "the link fell with %s of a packet left to send, and then the packet %s; after the restart the core sent %s",
			show(rest), show(next), show(back))
	}
	return passed("4 bytes dropped, the next packet whole")
}

// cutPacketRace looks for the instant at which the core commits to a packet. An
// error before it leaves the packet whole, and one after it drops the packet. A
// core that is wrong in a single clock is wrong there, so the search closes in on
// that instant, and then tries a few just after it.
func cutPacketRace(t *tester) finding {
	if err := t.connectEcho(); err != nil {
		return unmade(err)
	}
	// Two packets use up some FCTs. The first must outlast those and the earliest error.
	earliest, fcts := t.soonest()-t.next, 1
	firstLasts := func() spw.Time { return spw.Time(fcts*fctCredit-5) * spw.DataBits * t.nullTime() / spw.NULLBits }
	for fcts < mostCredit/fctCredit && firstLasts() < earliest+spw.Time(fcts*spw.ControlBits)*t.bitTime {
		fcts++
	}
	latest := earliest + firstLasts() + 3*t.nullTime() + 2*us
	whole, dropped, trials := earliest, latest, 0
	var wrong *finding
	try := func(delay spw.Time) (kept bool) {
		trials++
		kept, wrong = t.cutAfter(fcts, delay)
		return kept
	}
	for wrong == nil && dropped-whole > 4*ns {
		if delay := (whole + dropped) / 2; try(delay) {
			whole = delay
		} else {
			dropped = delay
		}
	}
	for later := 5 * ns; wrong == nil && later < 100*ns; later += later / 2 {
		try(dropped + later)
	}
	switch {
	case wrong != nil:
		return *wrong
	case whole == earliest || dropped == latest:
		return unmade(errors.New("no error could be placed at the start of a packet: bring --rate nearer to the core's own"))
	default:
		return passed("%d errors closing in on its first byte, to 4ns", trials)
	}
}

// cutAfter gives credit for two packets that wait, and makes a parity error some
// time later. It reports whether the second is sent whole after the restart.
func (t *tester) cutAfter(fcts int, delay spw.Time) (kept bool, wrong *finding) {
	first, second := packet(bytes.Repeat([]byte{0x11}, fcts*fctCredit-5)...), packet(0x21, 0x22, 0x23)
	if err := t.load(slices.Concat(first, second)); err != nil {
		return false, new(unmade(err))
	}
	t.alignTo(0)
	t.send(slices.Repeat([]spw.Symbol{fct}, fcts)...)
	t.idleTo(t.next + delay)
	errorAt := t.next
	t.spoilParity()
	if t.send(null); t.staysUp() {
		return false, new(unmade(errors.New("a parity error does not reset the link")))
	}
	back, err := t.afterRestart()
	if errors.Is(err, errNoEcho) {
		return false, new(failed("a later packet lost", "after a parity error at %s, the core dropped a packet that it was sent after the restart", errorAt))
	} else if err != nil {
		return false, new(unmade(err))
	}
	for _, p := range packets(back) {
		if kept = slices.Equal(p, second); !kept && !slices.Equal(p, first) {
			return false, new(failed(fmt.Sprint(show(p), " sent as a packet"),
				"the core had %s and %s to send when a parity error came, at %s; after the restart it sent %s as a packet",
				show(first), show(second), errorAt, show(p)))
		}
	}
	return kept, nil
}
