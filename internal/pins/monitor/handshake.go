package monitor

import "github.com/spwemu/spwemu/internal/spw"

// stopping is the time that a transmitter is given to finish a NULL at the start rate.
const stopping = spw.Microsecond

// judge holds a symbol against the state that its end can be in.
func (w *wire) judge(s Symbol) {
	span := s.End - s.At
	if slowest := spw.Time(s.Bits()) * longestBit; span > slowest+slowest/100+w.options.Resolution {
		w.reportOnce(MinimumRate, s.At, "it sends at %s, and the least is 2Mbit/s", RoughRate(rateOf(s.Bits(), span)))
	}
	w.listen(s.At)
	inRun := !w.followed || w.heardFCT && w.sentFCT
	if !inRun {
		w.judgeHandshake(s)
	}
	if w.peer == nil {
		return
	}
	if inRun || s.Kind == spw.FCT {
		w.judgeCredit(s)
	}
	if peer := w.peer; !peer.sending() && peer.before.exists && peer.before.last > w.First && (w.sentFCT || w.wasInRun()) && s.At-peer.before.last > reaction {
		w.reportOnce(MissedDisconnect, s.At, "it still sends %s after the other wire fell silent, and a disconnect is due within 1us",
			(s.At - peer.before.last).Rough())
	}
}

// listen notes what the end may have received by now. Whatever was not seen may have been.
func (w *wire) listen(now spw.Time) {
	switch peer := w.peer; {
	case w.heardFCT:
	case peer == nil:
		w.heardNULL, w.heardFCT = true, true
	case peer.sending() || peer.before.exists && now-peer.before.last < reaction:
		w.heardNULL = w.heardNULL || peer.Bits >= spw.NULLBits || !peer.afterSilence
		w.heardFCT = peer.sentFCT || peer.decoder.holdsFCT() || peer.sending() && !peer.followed
	}
}

// judgeHandshake takes a symbol of an end that cannot be in Run yet.
func (w *wire) judgeHandshake(s Symbol) {
	missing := "it had sent an FCT"
	if !w.heardFCT {
		missing = "an FCT had come to it"
		w.judgeStartRate(s.At, s.Bits(), s.End-s.At)
	}
	switch s.Kind {
	case spw.NULL:
	case spw.FCT:
		if !w.heardNULL {
			w.reportOnce(EarlyFCT, s.At, "it sent an FCT before a NULL had come to it")
		}
	case spw.Broadcast:
		w.reportOnce(EarlyCode, s.At, "it sent %s before %s", spw.Code(s.Byte), missing)
	default:
		w.reportOnce(EarlyNChar, s.At, "it sent %s before %s", s.Symbol, missing)
	}
	switch lasted := s.At - w.First - w.options.Resolution; {
	case !w.heardNULL && lasted > longestWait+stopping:
		w.reportOnce(StartTimeout, s.At, "it has sent for %s with no NULL coming to it, and Started lasts at most %s", lasted.Rough(), longestWait)
	case lasted > 2*longestWait+stopping:
		w.reportOnce(StartTimeout, s.At, "it has sent for %s before %s, and Started and Connecting last at most %s each", lasted.Rough(), missing, longestWait)
	}
}

func (w *wire) judgeStartRate(at spw.Time, bits int, span spw.Time) {
	doubt := w.options.Resolution + span/1000 // for clocks whose period is rounded
	if rateOf(bits, span+doubt) > fastestStart || rateOf(bits, span-doubt) < slowestStart {
		w.reportOnce(StartRate, at, "it sends at %s before Run, and must at 9 to 11Mbit/s", RoughRate(rateOf(bits, span)))
	}
}
