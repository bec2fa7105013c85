package conform

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/spw"
)

const (
	// echoWithin is the longest that an echo may go without sending anything back.
	echoWithin = 100 * us
	// echoDelay is given to an N-Char to reach the transmit FIFO, where nothing shows that it has.
	echoDelay = 3 * us
)

var errNoEcho = errors.New("a packet did not come back: with --echo, the bench must send back each N-Char that the core receives")

func packet(cargo ...byte) []spw.Symbol {
	p := make([]spw.Symbol, 0, len(cargo)+1)
	for _, b := range cargo {
		p = append(p, data(b))
	}
	return append(p, eop)
}

// packets splits N-Chars at their end markers. Empty packets are left out, as a
// core may add an EEP after an error (5.5.8.4a.3).
func packets(nchars []spw.Symbol) (list [][]spw.Symbol) {
	start := 0
	for i, s := range nchars {
		if s.EndsPacket() || i == len(nchars)-1 {
			if nchars[start].Kind == spw.Data {
				list = append(list, nchars[start:i+1])
			}
			start = i + 1
		}
	}
	return list
}

func show(nchars []spw.Symbol) string {
	const most = 16
	var words []string
	for _, s := range nchars[:min(most, len(nchars))] {
		words = append(words, strings.TrimPrefix(s.String(), "D:"))
	}
	if len(nchars) > most {
		words = append(words, "...")
	}
	return "[" + strings.Join(words, " ") + "]"
}

// echo sends N-Chars and then a marker packet, and returns all that the core has
// sent since the last call, up to the marker.
func (t *tester) echo(nchars []spw.Symbol) ([]spw.Symbol, error) {
	t.markers++
	marker := packet(0x60 | t.markers%32)
	t.keepCredit = max(t.keepCredit, fctCredit)
	t.queue = slices.Concat(t.queue, nchars, marker)
	const mostHeld = 1 << 16 // so that a core which sends without end is given up
	for heard := len(t.core.nchars); !slices.Equal(t.core.nchars[max(0, heard-len(marker)):], marker); heard = len(t.core.nchars) {
		if heard > mostHeld || !t.waitFor(echoWithin, func() bool { return len(t.core.nchars) > heard }) {
			return t.core.takeNChars(), errNoEcho
		}
	}
	back := t.core.takeNChars()
	return back[:len(back)-len(marker)], nil
}

// connectEcho connects, and empties the core of what earlier checks left in it.
func (t *tester) connectEcho() error {
	if err := t.connect(); err != nil {
		return err
	}
	_, err := t.echo(packet(0)) // which ends any packet that the core is still dropping
	return err
}

// useUpCredit leaves an empty core with no credit, so that what it is sent stays in it.
func (t *tester) useUpCredit() error {
	if t.keepCredit = 0; t.creditGiven() == 1 {
		t.send(fct)
	}
	if left := t.creditGiven(); left > 0 {
		t.queue = packet(make([]byte, left-1)...)
	}
	if !t.waitFor(echoWithin, func() bool { return t.creditGiven() <= 0 }) {
		return errNoEcho
	}
	t.core.takeNChars()
	return nil
}

// load puts N-Chars into an empty core, to wait there for credit.
func (t *tester) load(nchars []spw.Symbol) error {
	if err := t.useUpCredit(); err != nil {
		return err
	}
	t.queue = nchars
	if !t.waitFor(echoWithin, func() bool { return len(t.queue) == 0 }) {
		return fmt.Errorf("the core has no room for %d N-Chars while it waits for credit", len(nchars))
	}
	t.waitUntil(t.next + echoDelay + 3*t.nullTime()) // and until its FCTs are out
	return nil
}

// afterRestart restarts the link, and returns what the core still had to send.
func (t *tester) afterRestart() ([]spw.Symbol, error) {
	if err := t.disconnect(); err != nil {
		return nil, err
	}
	t.core.takeNChars()
	if err := t.connect(); err != nil {
		return nil, err
	}
	return t.echo(nil)
}

func cargoIntact(t *tester) finding {
	if err := t.connectEcho(); errors.Is(err, errNoEcho) {
		return failed("nothing back", "%v", err)
	} else if err != nil {
		return unmade(err)
	}
	every := make([]byte, 256)
	for i := range every {
		every[i] = byte(i)
	}
	t.keepCredit = mostCredit
	sent := slices.Concat(packet(every...), packet(0xa5), []spw.Symbol{data(1), data(2), eep}, packet(0, 1))
	back, _ := t.echo(sent) // a marker that is missing shows as a difference
	return compare(sent, back, "4 packets, every byte value, EOP and EEP")
}

func compare(sent, back []spw.Symbol, measured string) finding {
	if slices.Equal(sent, back) {
		return passed("%s", measured)
	}
	same := 0
	for same < min(len(sent), len(back)) && sent[same] == back[same] {
		same++
	}
	return failed(fmt.Sprintf("differs at N-Char %d", same+1), "from N-Char %d on, %s was sent and %s came back", same+1, show(sent[same:]), show(back[same:]))
}

func codesApart(t *tester) finding {
	if err := t.connectEcho(); err != nil {
		return unmade(err)
	}
	sent := packet(0x11, 0x22, 0x33, 0x44, 0x55)
	for i, code := range []byte{0x01, 0x41, 0x81, 0xa1, 0xc1} {
		t.queue = sent[i : i+1]
		t.waitFor(echoWithin, func() bool { return len(t.queue) == 0 })
		t.send(spw.Code(code).Symbol())
	}
	back, _ := t.echo(sent[len(sent)-1:])
	return compare(sent, back, "a code of each type inside a packet")
}

// eepAfterLoss holds the cut packet behind a whole one. Were it on its way back
// already, the core would rightly drop its rest, EEP and all.
func eepAfterLoss(t *tester) finding {
	whole, cut := packet(0x11, 0x12, 0x13), []spw.Symbol{data(0x21), data(0x22), data(0x23)}
	err := t.connectEcho()
	if err == nil {
		err = t.load(slices.Concat(whole, cut))
	}
	if err != nil {
		return unmade(err)
	}
	back, err := t.afterRestart()
	if err != nil {
		return unmade(err)
	}
	start := slices.Index(back, cut[0])
	if start < 0 {
		return unmade(fmt.Errorf("the core lost the packet that waited in it when the link fell, and sent back %s", show(back)))
	}
	if want := slices.Concat(cut, []spw.Symbol{eep}); !slices.Equal(back[start:], want) {
		return failed(show(back[start:]), "the link fell after %s came in, and %s came back, not %s", show(cut), show(back[start:]), show(want))
	}
	return passed("%s", show(back[start:]))
}
