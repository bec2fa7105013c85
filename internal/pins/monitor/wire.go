package monitor

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/spw"
)

// wire follows one transmitter.
type wire struct {
	options *Options
	id      Wire
	peer    *wire // nil if it is not watched

	data, strobe Level
	watched      bool // since watchedFrom
	watchedFrom  spw.Time
	silentAt     spw.Time // when it is, unless an edge comes; Never during a silence

	transmission          // the present one, or during a silence the last
	before       previous // the last that was more than a reset of the signals
	crawling     bool     // its edges are so far apart that each follows a disconnect

	framed  bool
	decoder decoder
	framer  framer
	// suspect is an error in the last bits. It is none if they turn out to be the
	// edges by which a transmitter that stops resets its signals (5.4.4d).
	suspect *Violation

	failed   bool // at failedAt: an error was seen on either wire
	failedAt spw.Time

	credit  credit // for the N-Chars that it carries
	packets Assembler
	meter   rateMeter
	totals  Totals
}

func (w *wire) sending() bool { return w.silentAt != spw.Never }

// levels turns a change into a bit: the level of data, at an edge of either signal (5.4.4a).
func (w *wire) levels(at spw.Time, data, strobe Level) {
	wasData, wasStrobe := w.data, w.strobe
	w.data, w.strobe = data, strobe
	if !w.watched {
		w.watched, w.watchedFrom = true, at
	}
	switch {
	case wasData == Unknown || wasStrobe == Unknown || data == wasData && strobe == wasStrobe:
	case data == Unknown || strobe == Unknown:
		if w.rose || w.before.exists { // until then it may not have been reset
			w.damaged(UnknownLevel, at, "a signal is neither 0 nor 1")
		}
	case data != wasData && strobe != wasStrobe:
		w.damaged(SimultaneousEdges, at, "data and strobe changed together"+w.samplingHint())
		if w.sending() {
			w.edge(at)
		}
	default:
		if !w.sending() {
			w.start(at, wasData == Low && wasStrobe == Low)
		}
		w.edge(at)
		w.bit(at, data)
		if data > wasData || strobe > wasStrobe {
			w.rose, w.lastRise = true, at
			w.confirmBits()
		}
	}
}

func (w *wire) edge(at spw.Time) {
	w.Last, w.silentAt = at, at+shortestDisconnect+w.options.Resolution
}

func (w *wire) samplingHint() string {
	if w.options.Resolution >= spw.Nanosecond {
		return ", or too closely for the capture to tell apart"
	}
	return ""
}

// damaged reports levels from which no bit can be read.
func (w *wire) damaged(rule Rule, at spw.Time, explanation string) {
	w.fail(at)
	w.report(rule, at, "%s", explanation)
	w.loseFraming()
}

func (w *wire) bit(at spw.Time, bit Level) {
	w.totals.Bits++
	w.Bits++
	if w.Bits <= spw.NULLBits && w.afterSilence {
		w.firstBit(at, bit)
	}
	if !w.framed {
		w.seekFraming(at, bit)
		return
	}
	switch w.decoder.push(at, bit) {
	case decoded:
		w.symbol(w.decoder.symbol)
		w.judge(w.decoder.symbol)
	case badParity:
		w.suspectError(Parity, w.decoder.reading.at, "a parity bit makes its group even")
	case badEscape:
		name := [...]string{typeEOP: "an EOP", typeEEP: "an EEP", typeESC: "another ESC"}[w.decoder.held.payload]
		w.suspectError(Escape, w.decoder.symbol.At, "an ESC is followed by "+name)
	default:
	}
}

func (w *wire) seekFraming(at spw.Time, bit Level) {
	if !w.framer.push(at, bit) {
		w.suspectError(Parity, at, fmt.Sprintf("the %d bits up to here have a parity or escape error, wherever their characters begin", len(w.framer.bits)))
		return
	}
	bits := w.framer.found()
	if bits == nil {
		return
	}
	w.framed, w.decoder = true, decoder{midStream: true}
	for _, b := range bits {
		if w.decoder.push(b.at, b.bit) == decoded {
			w.symbol(w.decoder.symbol) // too late to set against the other wire
		}
	}
	w.forgetCredit()
}

func (w *wire) suspectError(rule Rule, at spw.Time, explanation string) {
	if w.suspect == nil {
		w.suspect = &Violation{rule, w.id, at, explanation}
	}
	w.loseFraming()
}

// confirmBits judges the latest edges, once it is clear that they were bits.
func (w *wire) confirmBits() {
	if w.openingSpan > 0 {
		w.judgeOpening()
	}
	if v := w.suspect; v != nil {
		w.suspect = nil
		w.fail(v.At)
		w.report(v.Rule, v.At, "%s", v.Explanation)
	}
}

// loseFraming gives up all that depends on having seen every character.
func (w *wire) loseFraming() {
	w.framed, w.followed = false, false
	w.framer.reset()
	w.packets.Cut()
	w.packets.Headless = true
	w.forgetCredit()
}

// symbol counts a symbol and passes it on.
func (w *wire) symbol(s Symbol) {
	s.Wire = w.id
	w.totals.SymbolBits += int64(s.Bits())
	w.meter.add(s, w.options.Resolution)
	if w.options.Symbol != nil {
		w.options.Symbol(s)
	}
	w.sentSymbol = true
	switch s.Kind {
	case spw.NULL:
		w.totals.NULLs++
	case spw.FCT:
		w.totals.FCTs++
		w.sentFCT = true
	case spw.Broadcast:
		w.totals.Codes++
		w.sentInRun = true
	default:
		w.sentInRun = true
		w.packets.Add(s.At, s.Symbol)
	}
}

func (w *wire) packet(p Packet) {
	w.totals.Packets++
	w.totals.Bytes += p.Length
	switch p.Ending {
	case EEP:
		w.totals.EEPs++
	case Cut:
		w.totals.Cut++
	case EOP:
	}
	if p.Length == 0 {
		w.totals.Empty++
	}
	if w.options.Packet != nil {
		w.options.Packet(p)
	}
}
