package monitor

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/spw"
)

// Transmission is what a transmitter sends between two silences.
type Transmission struct {
	Wire        Wire
	First, Last spw.Time // its first edge, and its latest
	Bits        int64    // so far, with any edges that reset the signals
	// Silence is the time from the last edge of the one before; Never if none was seen.
	Silence spw.Time
	// FromZero is whether both signals were low before it, as 5.4.4 asks.
	FromZero bool
	// StartRate is the rate of its first eight bits; 0 if its start was not seen.
	StartRate spw.Rate
}

type transmission struct {
	Transmission
	afterSilence bool     // its start was seen
	followed     bool     // and every character since
	opening      byte     // its first bits, the first sent highest
	openingSpan  spw.Time // of those, until they have been judged
	rose         bool     // at lastRise, which no reset of the signals does
	lastRise     spw.Time

	sentSymbol, sentFCT, sentInRun bool
	heardNULL, heardFCT            bool // the peer may have sent it one
	reported                       map[Rule]bool
}

// previous is what is kept of a transmission that has ended.
type previous struct {
	exists, short  bool // of a NULL
	last, lastRise spw.Time
}

// The first NULL (5.4.5), and how it reads if data is taken for strobe.
const (
	firstNULL   = 0b01110100
	swappedNULL = 0b11011110
)

func (w *wire) start(at spw.Time, fromZero bool) {
	seen := w.options.FromReset || at-w.watchedFrom > shortestDisconnect
	w.transmission = transmission{
		Transmission: Transmission{Wire: w.id, First: at, Silence: spw.Never, FromZero: fromZero},
		afterSilence: seen, followed: seen,
	}
	if w.before.exists {
		w.Silence = at - w.before.last
	}
	w.framed, w.decoder, w.packets.Headless = seen, decoder{}, !seen
	if peer := w.peer; seen && peer != nil && (!peer.sending() || peer.followed && !peer.sentFCT) {
		w.credit, peer.credit = credit{}, credit{} // 5.5.4g and m
	}
}

// firstBit takes one of the first eight bits, and measures the start at the last.
func (w *wire) firstBit(at spw.Time, bit Level) {
	w.opening = w.opening<<1 | byte(bit)
	if w.opening != firstNULL>>(spw.NULLBits-w.Bits) && w.followed {
		w.loseFraming()
	}
	if w.Bits < spw.NULLBits {
		return
	}
	w.totals.Starts++
	w.crawling = false
	w.StartRate = rateOf(spw.NULLBits-1, at-w.First)
	if w.options.Started != nil {
		w.options.Started(w.Transmission)
	}
	// The signals are reset in ErrorReset, so that began no later than their last rise.
	pause := w.First - w.before.lastRise
	tooSoon := w.before.exists && !w.before.short && pause+w.options.Resolution < shortestReset+shortestWait
	if tooSoon {
		w.report(ResetTime, w.First, "it sent again after %s, and ErrorReset and ErrorWait take at least %s",
			w.Silence.Rough(), shortestReset+shortestWait)
	}
	if !tooSoon || w.opening == firstNULL { // else it never restarted, and only goes on
		w.openingSpan = max(at-w.First, 1)
	}
}

func (w *wire) judgeOpening() {
	if w.opening != firstNULL {
		w.fail(w.Last)
		w.report(FirstNULL, w.First, "%s", describeOpening(w.opening))
	}
	w.judgeStartRate(w.First, spw.NULLBits-1, w.openingSpan)
	w.openingSpan = 0
}

func describeOpening(bits byte) string {
	explanation := fmt.Sprintf("it began with the bits %08b, and a first NULL is %08b", bits, firstNULL)
	if bits == swappedNULL {
		explanation += ": data and strobe seem to be swapped"
	}
	return explanation
}

// stop ends a transmission, after a silence that a receiver may take for a disconnect.
func (w *wire) stop() {
	w.silentAt = spw.Never
	if w.data != Low || w.strobe != Low {
		w.confirmBits()
	}
	w.suspect = nil
	w.judgeStop()
	w.loseFraming()
	if !w.rose {
		return
	}
	w.before = previous{exists: true, short: w.afterSilence && w.Bits < spw.NULLBits, last: w.Last, lastRise: w.lastRise}
	if w.options.Stopped != nil && !w.before.short {
		w.options.Stopped(w.Transmission)
	}
}

func (w *wire) judgeStop() {
	if w.Bits < spw.NULLBits && w.rose && w.before.short && w.Silence < shortestReset && !w.crawling {
		w.crawling = true
		w.report(MinimumRate, w.First, "its edges are %s apart, and a receiver may take more than %s for a disconnect",
			w.Silence.Rough(), shortestDisconnect)
	}
	explained := w.failed && w.Last-w.failedAt < reaction
	if w.wasInRun() && !explained {
		w.fail(w.Last)
		w.report(Disconnect, w.Last, "it fell silent in Run: its end was disabled or reset, or met an error that these signals do not show")
	}
}

// wasInRun reports whether the transmission shows that its end reached Run.
func (w *wire) wasInRun() bool {
	switch {
	case !w.sentSymbol:
		return false
	case w.sentInRun || w.sentFCT && w.peer != nil && w.peer.sentFCT && w.heardFCT:
		return true
	default: // it went on too long, or too fast, for Started and Connecting
		return (w.sentFCT || !w.afterSilence) && (w.lastRise-w.First > 2*longestWait+stopping || w.meter.latest() > 2*fastestStart)
	}
}
