package tally

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/spw"
)

// reason is why a link left a state: one of its errors, or one of these.
type reason = spw.LinkError

const (
	onward           = spw.NoError
	timedOut  reason = spw.SequenceError + 1
	turnedOff reason = spw.SequenceError + 2 // disabled, reset or without power
	reasons          = spw.SequenceError + 3
)

type linkMove struct {
	from spw.LinkState
	why  reason
	name string
}

// linkMoves is every arc of the link state machine.
var linkMoves = func() (moves []linkMove) {
	for from := spw.ErrorReset; from < spw.Run; from++ {
		moves = append(moves, linkMove{from, onward, fmt.Sprintf("%s to %s", from, from+1)})
	}
	for from := spw.ErrorWait; from <= spw.Run; from++ {
		reset := func(possible bool, why reason, words string) {
			if possible {
				moves = append(moves, linkMove{from, why, fmt.Sprintf("%s to ErrorReset: %s", from, words)})
			}
		}
		// Started ends with the first NULL, and before that a receiver reads nothing.
		reads := from != spw.Started
		reset(true, spw.DisconnectError, "disconnect")
		reset(reads, spw.ParityError, "parity")
		reset(reads, spw.EscapeError, "escape")
		reset(reads && from != spw.Run, spw.SequenceError, "sequence")
		reset(from == spw.Run, spw.CreditError, "credit")
		reset(from == spw.Started || from == spw.Connecting, timedOut, "timeout")
		reset(true, turnedOff, "switched off")
	}
	return moves
}()

// LinkTransitions names every transition that a link can make.
func LinkTransitions() (names []string) {
	for _, m := range linkMoves {
		names = append(names, m.name)
	}
	return names
}

func (c *Coverage) linkMoved(e *spw.Event) {
	device := &c.devices[e.Device]
	p := &device.ports[e.Port]
	why := p.fault
	switch starting := p.state == spw.Started || p.state == spw.Connecting; {
	case e.State() != spw.ErrorReset || why != spw.NoError:
	case starting && e.At >= p.since+c.network.Devices[e.Device].Options.LinkTimers.Least().Wait:
		why = timedOut
	default:
		why = turnedOff
	}
	c.moves[p.state][why] = true
	if device.set.Len() > 0 {
		c.isr[linkLostWhileSet] = c.isr[linkLostWhileSet] || p.state == spw.Run
		c.isr[linkBackWhileSet] = c.isr[linkBackWhileSet] || e.State() == spw.Run
	}
	*p = portView{since: e.At, state: e.State()}
}
