package device

import (
	"github.com/spwemu/spwemu/internal/pins/monitor"
	"github.com/spwemu/spwemu/internal/ring"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// startGrid is the times at which the core can see a port start that was resting
// in Ready. Nothing announces such a start, so the simulation stops at each.
const startGrid = 200 * spw.Nanosecond

// edge is a change of a wire's levels.
type edge struct {
	at           spw.Time
	data, strobe monitor.Level
	// Of an edge that goes to the core: the symbol that its bit checks, if any.
	checks spw.Symbol
	origin spw.Origin
}

// next is the edge that carries a bit (Rev.1 5.4.4a).
func (e edge) next(at spw.Time, bit port.Bit) edge {
	if monitor.Level(bit) == e.data {
		e.strobe ^= 1
	}
	return edge{at: at, data: monitor.Level(bit), strobe: e.strobe}
}

// input turns the signals of an emulated port into edges, a whole symbol at a
// time: a transmitter that stops is taken to finish the symbol that it is in.
type input struct {
	*end
	signals ring.Queue[port.Signal]
	edges   ring.Queue[edge] // that the core has been sent, until their time comes

	sending   bool
	free, bit spw.Time // the end of the last symbol, and its bits' span
	resting   bool     // the silent port has been seen in Ready
	late      spw.Time // of this transmission, to be on the startGrid
	encoder   port.Encoder
	bits      []port.Bit
	last      edge
	before    port.Signal // the last symbol

	faults faultClock
}

// commit sends the core each symbol that begins before now, and returns the time
// up to which its inputs are then certain.
func (in *input) commit(now spw.Time) spw.Time {
	for {
		next := in.nextSymbol(now)
		if next >= now {
			in.faults.stepTo(now)
			return next
		}
		in.sendSymbol(next)
	}
}

// nextSymbol is the first time at which one may begin.
func (in *input) nextSymbol(now spw.Time) spw.Time {
	switch {
	case in.sending:
		return in.free
	case in.signals.Len() > 0 && in.resting:
		return onGrid(in.signals.Front().At)
	case in.signals.Len() > 0:
		return in.signals.Front().At
	}
	start, known := in.far.SilentUntil(now)
	if in.resting = in.resting || !known; in.resting {
		return onGrid(start + in.delay)
	}
	return max(start, now) + in.delay
}

func onGrid(t spw.Time) spw.Time { return (t + startGrid - 1) / startGrid * startGrid }

func (in *input) sendSymbol(at spw.Time) {
	if !in.sending {
		in.sending, in.resting, in.late, in.encoder = true, false, at-in.signals.Front().At, port.Encoder{}
	}
	var s port.Signal // a NULL
	if in.signals.Len() > 0 && in.signals.Front().At+in.late <= at {
		if s = in.signals.Pop(); s.Kind() == port.Silence {
			in.stop(at)
			return
		}
		s.At, in.bit = at, s.Bit()
		in.faults.announce(s)
	}
	in.bits = in.encoder.Append(in.bits[:0], s.Symbol())
	for i, bit := range in.bits {
		b := port.WireBit{Start: at + spw.Time(i)*in.bit, Span: in.bit, Symbol: s.Symbol(), Index: i}
		if flip, lost := in.faults.touch(b); !lost && !in.outages.cover(b.Start) {
			next := in.last.next(b.Start, flipped(bit, flip))
			if i == spw.CheckBits-1 {
				next.checks, next.origin = in.before.Symbol(), in.before.Origin
			}
			in.drive(next)
		}
	}
	in.before, in.free = s, at+spw.Time(len(in.bits))*in.bit
}

// stop resets strobe, and data a bit later (Rev.1 5.4.4d).
func (in *input) stop(at spw.Time) {
	last := in.before
	in.sending, in.before = false, port.Signal{}
	if in.last.at < at-in.bit { // the wire is cut, and stays as it is
		return
	}
	if in.last.strobe == monitor.High {
		in.drive(edge{at: at, data: in.last.data})
		at += in.bit
	}
	if in.last.data == monitor.High {
		in.drive(edge{at: at, checks: last.Symbol(), origin: last.Origin}) // two edges may pass for its check
	}
}

func (in *input) drive(e edge) {
	in.last = e
	in.edges.Push(e)
	in.sim.Drive(in.number, e.at, e.data == monitor.High, e.strobe == monitor.High)
}

func flipped(bit port.Bit, flip bool) port.Bit {
	if flip {
		return bit ^ 1
	}
	return bit
}
