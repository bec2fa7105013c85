// Package monitor judges the data and strobe signals of a link against
// ECSS-E-ST-50-12C Rev.1: levels go in, and symbols, packets and violations come
// out. It only watches, in flat memory. It imports the vocabulary alone, so it
// shares no logic with the ports whose waveforms it may be shown.
//
// It is the emulator's inside and not for import.
package monitor

import "github.com/spwemu/spwemu/internal/spw"

// Level is the state of one signal.
type Level uint8

// The levels. Unknown is a simulator's x, z or U.
const (
	Low Level = iota
	High
	Unknown
)

// Wire is one direction of a link: 0 or 1.
type Wire uint8

// Options says what is watched, and who is told. Any of the functions may be nil.
type Options struct {
	// BothWires is set if the two directions of one link are watched. Credit and
	// most of the handshake can be judged only then.
	BothWires bool
	// FromReset says that the wires were silent before their first levels.
	// Otherwise they may be in mid-stream.
	FromReset bool
	// Resolution is how far the time between two edges may be off: a sample period.
	Resolution spw.Time

	// Symbol is told of each symbol, NULLs too, once the next one has checked its parity.
	Symbol func(Symbol)
	// Packet is told of each packet when it ends or is cut.
	Packet func(Packet)
	// Started is told when a transmitter has sent its first eight bits after a
	// silence, and Stopped when it has fallen silent again.
	Started, Stopped func(Transmission)
	Violation        func(Violation)
}

// Symbol is a symbol as it was on a wire.
type Symbol struct {
	spw.Symbol
	Wire    Wire
	At, End spw.Time // of its first bit, and of the next symbol's
}

// Monitor watches one wire, or the two of a link.
type Monitor struct {
	options Options
	wires   [2]wire
}

// New makes a monitor that has seen nothing.
func New(o Options) *Monitor {
	m := &Monitor{options: o}
	m.watch()
	return m
}

func (m *Monitor) watch() {
	for i := range m.wires {
		w := &m.wires[i]
		*w = wire{
			options: &m.options, id: Wire(i), totals: w.totals, meter: w.meter,
			data: Unknown, strobe: Unknown, silentAt: spw.Never, credit: anyCredit,
		}
		w.packets = Assembler{Wire: w.id, Done: w.packet}
		if m.options.BothWires {
			w.peer = &m.wires[1-i]
		}
	}
}

// Levels gives a wire's levels from a time on: first those that it starts with,
// and then each change. Calls must come in order of time, over both wires, and
// changes of one instant in one call.
func (m *Monitor) Levels(w Wire, at spw.Time, data, strobe Level) {
	m.Advance(at)
	m.wires[w].levels(at, data, strobe)
}

// Advance says that nothing has changed before a time, so that a silence is noticed.
func (m *Monitor) Advance(to spw.Time) {
	if to > m.wires[0].silentAt || to > m.wires[1].silentAt {
		m.noticeSilence(to)
	}
}

func (m *Monitor) noticeSilence(now spw.Time) {
	first, second := &m.wires[0], &m.wires[1]
	if second.silentAt < first.silentAt {
		first, second = second, first
	}
	first.stop()
	if now > second.silentAt {
		second.stop()
	}
}

// Finish ends the watch, and gives up the packets that are under way as cut.
// Further levels begin a new one, which adds to the totals.
func (m *Monitor) Finish(at spw.Time) {
	m.Advance(at)
	for i := range m.wires {
		m.wires[i].loseFraming()
	}
	m.watch()
}

// SetResolution corrects Options.Resolution, for a capture that shows it only as it is read.
func (m *Monitor) SetResolution(t spw.Time) { m.options.Resolution = t }

// Totals is what a wire has carried so far.
func (m *Monitor) Totals(w Wire) Totals {
	t := m.wires[w].totals
	t.Rate = m.wires[w].meter.rate()
	return t
}

// Totals counts what a wire carried.
type Totals struct {
	Bits                               int64
	SymbolBits                         int64 // those of Bits that were read as symbols
	NULLs, FCTs, Codes, Packets, Bytes int64
	EEPs, Cut, Empty                   int64    // of the packets
	Starts                             int64    // after a silence
	Rate                               spw.Rate // at which it sent its longest stretch of bits
}
