package port

import "github.com/spwemu/spwemu/internal/spw"

// Pins is a port as a transmitter with a clock of its own sees it: it is given
// each bit at its edge, in place of signals.
type Pins struct{ p *Port }

// PinsOf is the pins of a port to which no signal but a Notice is ever carried.
func PinsOf(p *Port) Pins { return Pins{p} }

// Signal describes a symbol that was seen at the pins, for Damage and for Take.
func (Pins) Signal(at, bit spw.Time, s spw.Symbol, origin spw.Origin) Signal {
	return Signal{at, origin, uint64(bit) | symbolForm(s)}
}

// Damage is that of the incoming wire, or nil. The caller must consult it.
func (x Pins) Damage() Damage { return x.p.line.damage }

// Take gives the receiver a bit. The one at index 1 of a symbol checks the one before.
func (x Pins) Take(now spw.Time, index int, value Bit, before Signal) {
	p := x.p
	if p.state == spw.ErrorReset {
		return
	}
	p.rx.lastBit, p.line.previous = now, before
	p.decode(now, WireBit{Span: before.Bit(), Index: index}, value)
	x.WakeBy(max(now, p.timer))
}

// Silent says that no edge has come since a time, and returns when that will be a disconnect.
func (x Pins) Silent(now, since spw.Time) spw.Time {
	p := x.p
	if p.rx.lastBit == 0 { // it has heard nothing since its reset
		return spw.Never
	}
	if due := since + p.wiring.Timers.Disconnect; due > now {
		return due
	}
	p.fail(now, spw.DisconnectError)
	x.WakeBy(p.timer)
	return spw.Never
}

// WakeBy has the receiver stepped.
func (x Pins) WakeBy(t spw.Time) { x.p.wiring.Receiver.WakeBy(t) }

// SilentUntil is the first time at which a transmitter that is off can start. It
// is not known for one that rests in Ready, which a NULL or a change may start.
func (x Pins) SilentUntil(now spw.Time) (t spw.Time, known bool) {
	switch p := x.p; p.state {
	case spw.ErrorReset:
		return now + p.wiring.Timers.Wait, true
	case spw.ErrorWait:
		return p.timer, true
	case spw.Ready:
		return now, false
	default:
		return now, true
	}
}
