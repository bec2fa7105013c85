package tally

import (
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// Coverage watches one run for the situations that it reaches.
type Coverage struct {
	network *model.Network
	devices []deviceView
	moves   [spw.Run + 1][reasons]bool // by the state that was left
	isr     [isrSituations]bool
}

type deviceView struct {
	set   spw.IDSet
	ports [spw.MaxPort + 1]portView
}

type portView struct {
	since spw.Time
	state spw.LinkState
	fault spw.LinkError // detected, and not yet acted on
}

// NewCoverage makes the observer of one run.
func NewCoverage(n *model.Network) *Coverage {
	return &Coverage{network: n, devices: make([]deviceView, len(n.Devices))}
}

// Observe notes what a batch of events reaches.
func (c *Coverage) Observe(events []spw.Event) {
	for i := range events {
		switch e := &events[i]; e.Kind {
		case spw.LinkErrorDetected:
			c.devices[e.Device].ports[e.Port].fault = e.LinkError()
		case spw.LinkStateEntered:
			c.linkMoved(e)
		default:
			c.observeISR(e)
		}
	}
}

// AddTo counts the run for each situation that it reached.
func (c *Coverage) AddTo(reached Counts) {
	for _, m := range linkMoves {
		if c.moves[m.from][m.why] {
			reached[m.name]++
		}
	}
	for s, name := range isrNames {
		if c.isr[s] {
			reached[name]++
		}
	}
}
