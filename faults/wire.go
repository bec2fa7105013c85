package faults

import (
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/ring"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// Wire is the faults of one direction of a link. They strike where it meets
// its receiver. It is data that the port consults, so faults that overlap
// simply add up.
type Wire struct {
	end     spw.Endpoint
	log     *spw.Log
	reverse port.Cable // the opposite wire
	bit     spw.Time   // the shortest that this wire carries

	triggers  triggers
	triggered map[int]*Planted        // by Index, which is the topic of a notice
	announced ring.Queue[port.Signal] // symbols that a trigger may count
	agenda    agenda

	from     spw.Time // see From
	cutUntil spw.Time
	aimed    []*Planted // flips that wait for the next symbol to begin
	flips    []spw.Time // a moment inside each bit to flip
	noises   noises
}

// NewWire makes the wire that ends at a port and is sent on at rate.
func NewWire(end spw.Endpoint, rate spw.Rate, reverse port.Cable, log *spw.Log) *Wire {
	return &Wire{
		end: end, log: log, reverse: reverse, from: spw.Never, triggered: map[int]*Planted{},
		bit: min(rate.BitTime(), spw.StartRate.BitTime()),
	}
}

// Plant adds a fault. The port's receiver must be stepped by the fault's At.
func (w *Wire) Plant(p *Planted) {
	if p.When != nil {
		w.triggered[p.Index] = p
		w.triggers.add(p, 0)
	}
	w.agenda.add(p.startsAt(), func(now spw.Time) {
		if now >= p.End {
			return // the run was ended early
		}
		// A cut of both wires is one fault, which the first of them reports.
		w.strike(now, p, p.Kind != model.Disconnect || p.Wires[0] == w.end)
	})
}

// Announce keeps a symbol that a trigger may count until it begins.
func (w *Wire) Announce(s port.Signal) {
	switch {
	case s.Kind() == port.Notice:
		if p := w.triggered[s.Topic()]; p != nil {
			w.agenda.add(s.At+1, func(now spw.Time) { w.follow(now, p) })
		}
	case s.Kind() != port.Silence && w.triggers.awaits(s.At, s.Meaning()):
		w.announced.Push(s)
	}
}

// Step starts and ends what is due, and returns when it is next needed.
func (w *Wire) Step(now spw.Time) spw.Time {
	for w.announced.Len() > 0 && w.announced.Front().At < now {
		w.count(now, w.announced.Pop())
	}
	wake := w.agenda.run(now)
	if w.announced.Len() > 0 {
		wake = min(wake, w.announced.Front().At+1)
	}
	return wake
}

// count shows the triggers a symbol that has begun to arrive.
func (w *Wire) count(now spw.Time, s port.Signal) {
	if s.At < w.cutUntil {
		return
	}
	for _, p := range w.triggers.count(s.At, w.end.Port, s.Meaning()) {
		// The symbol's first two bits check the one before, which is not the target.
		inside := s.At + 2*s.Bit()
		if !p.Kind.Lasts() {
			w.aim(p, s.At, s.Bit(), s.Symbol())
			w.agenda.add(s.At+s.Bit(), func(now spw.Time) { w.record(now, spw.FaultFired, p) })
			continue
		}
		w.agenda.add(inside, func(now spw.Time) { w.strike(now, p, true) })
		if len(p.Wires) > 1 {
			w.reverse.Carry(port.NewNotice(max(inside, now), p.Index)) // a played device's symbol is known only at its end
		}
	}
}

// follow joins a lasting fault of both wires that the other wire triggered.
func (w *Wire) follow(now spw.Time, p *Planted) {
	if !p.struck {
		w.strike(now, p, p.Kind != model.Disconnect)
	}
}

func (w *Wire) strike(now spw.Time, p *Planted, report bool) {
	p.struck = true
	switch p.Kind {
	case model.Disconnect:
		w.cutUntil, w.from = max(w.cutUntil, p.endsAt(now)), min(w.from, now)
		if report {
			w.record(now, spw.FaultFired, p)
			w.agenda.add(p.endsAt(now), func(now spw.Time) { w.record(now, spw.FaultEnded, p) })
		}
	case model.Noise:
		n := &noise{fault: p, slot: w.bit, until: min(p.endsAt(now), p.End)}
		n.draw(now)
		w.noises.add(n)
		w.from = min(w.from, n.next)
	default:
		w.aimed, w.from = append(w.aimed, p), min(w.from, now)
	}
}

// aim marks the bits to flip of a symbol that begins at start. A parity error
// takes the last, so that it is this symbol that fails its check, and so that
// two parity errors never share a parity group and hide each other.
func (w *Wire) aim(p *Planted, start, bit spw.Time, s spw.Symbol) {
	positions := p.Bits
	if p.Kind == model.ParityError {
		positions = []int{s.Bits() - 1}
	}
	for _, i := range positions {
		at := start + spw.Time(i)*bit
		w.flips, w.from = append(w.flips, at), min(w.from, at)
	}
}

// From is the time before which every bit is sure to be left alone.
func (w *Wire) From() spw.Time { return w.from }

// Touch decides on one bit.
func (w *Wire) Touch(b port.WireBit) (flip bool, lostUntil spw.Time) {
	if b.Start < w.cutUntil {
		return false, w.cutUntil
	}
	end := b.Start + b.Span
	if b.Index == 0 {
		w.aimed = slices.DeleteFunc(w.aimed, func(p *Planted) bool { return w.fire(p, b) })
	}
	w.flips = slices.DeleteFunc(w.flips, func(at spw.Time) bool {
		flip = flip || b.Start <= at && at < end
		return at < end
	})
	for _, n := range w.noises.flipping(b.Start) {
		flip = true
		w.record(end, spw.FaultFired, n.fault)
	}
	w.from = w.noises.next()
	if len(w.flips) > 0 {
		w.from = min(w.from, slices.Min(w.flips))
	}
	if len(w.aimed) > 0 {
		w.from = b.Start
	}
	return flip, 0
}

// fire aims a waiting flip at the symbol that b begins, and reports whether
// the fault is done with, one way or the other.
func (w *Wire) fire(p *Planted, b port.WireBit) bool {
	switch {
	case b.Start < p.At:
		return false
	case b.Start < min(p.endsAt(p.At), p.End):
		w.aim(p, b.Start, b.Span, b.Symbol)
		w.record(b.Start+b.Span, spw.FaultFired, p)
	}
	return true
}

func (w *Wire) record(now spw.Time, kind spw.EventKind, p *Planted) {
	w.log.Add(spw.Event{At: now, Kind: kind, Device: w.end.Device, Port: w.end.Port, Value: int64(p.Index)})
}
