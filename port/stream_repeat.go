package port

import (
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

// periodChars is the N-Chars in a period of the slowest wire. It is two FCTs' worth,
// since each FCT shifts the NULLs of its wire by half of one.
const periodChars = 2 * fctChars

// repeat adds whole periods to the plan if flow control has come to a steady state.
//
// The rules do not change with time. So if every wire is now as it was a period
// ago, that period comes again and again, until some wire runs out of data.
func (g *group) repeat(now spw.Time) {
	var period spw.Time
	for _, w := range g.wires {
		if len(w.arrivals)-w.started <= periodChars {
			continue
		}
		if n := w.startedBy(now) - 1; n-w.started >= periodChars && 2*w.arrivals[n]-w.arrivals[n-periodChars] >= now {
			period = max(period, w.arrivals[n]-w.arrivals[n-periodChars])
		}
	}
	if period == 0 || g.last-now < 2*period {
		return
	}
	times := int(min((g.last-now)/period, mostChars))
	for _, w := range g.wires {
		w.reached = w.startedBy(now)
		if w.stride = w.reached - w.startedBy(now-period); w.stride > 0 {
			if times = min(times, (min(w.sendStep, w.end, w.lastMarker, w.firstMarker)-w.reached)/w.stride); times < 2 {
				return
			}
		}
	}
	if slices.ContainsFunc(g.wires, func(w *stream) bool { return !w.repeats(now, period) }) {
		return
	}
	for _, w := range g.wires {
		w.keep(w.reached, max(w.fctsSent, before(w.fctTimes, now+w.fctLag)))
		if w.stride > 0 {
			g.streams.work.Repeated += times * w.stride
			w.arrivals = extend(w.arrivals, w.reached+times*w.stride, w.stride, mostChars, period)
			w.free = max(w.free, w.endOf(len(w.arrivals)-1))
		}
		if fcts := w.back.stride / fctChars; fcts > 0 {
			w.fctTimes = extend(w.fctTimes, len(w.fctTimes)+times*fcts, fcts, mostFCTs, period)
			w.free = max(w.free, w.endOfFCT(len(w.fctTimes)-1))
		}
		w.due = now + spw.Time(times)*period
	}
}

// repeats reports whether a wire is now as it was a period earlier: as full,
// with the same symbols under way, and with its NULLs in the same phase.
func (w *stream) repeats(now, period spw.Time) bool {
	then, fcts := now-period, w.back.stride/fctChars
	busy := spw.Time(spw.DataBits*w.stride+spw.ControlBits*fcts) * w.bit
	switch {
	case w.stride%fctChars != 0, busy > 0 && (period-busy)%(spw.NULLBits*w.bit) != 0:
		return false
	case then-w.intake.Delay-w.charLag <= w.group.streams.now+1, w.supplied > w.started && w.ready(w.supplied-1).at > then:
		return false // what a host has changed is not over
	case w.stride > 0 && w.reached-w.stride < w.supplied:
		return false
	case w.onward != nil && w.onward.stride != w.stride, w.onward == nil && w.stride > 0 && w.intake.Kind != Reads:
		return false
	}
	// A character is under way until it has crossed the router, too.
	return recur(w.arrivals, then-w.intake.Delay, then+w.charLag, w.stride, period) && recur(w.fctTimes, then, then+w.fctLag, fcts, period)
}

// recur reports whether the times from first to before last are, a period later,
// those that lie stride places on.
func recur(times []spw.Time, first, last spw.Time, stride int, period spw.Time) bool {
	from, to := before(times, first), before(times, last)
	if before(times, first+period) != from+stride || before(times, last+period) != to+stride {
		return false
	}
	for i := from; i < to; i++ {
		if times[i]+period != times[i+stride] {
			return false
		}
	}
	return true
}

// extend makes the times n, each new one a period after that stride places back.
func extend(times []spw.Time, n, stride, most int, period spw.Time) []spw.Time {
	old := len(times)
	times = lengthen(times, n, most)
	fresh, earlier := times[old:], times[old-stride:]
	for ; len(fresh) >= 4 && len(earlier) >= 4; fresh, earlier = fresh[4:], earlier[4:] { // in fours, for speed
		fresh[0] = earlier[0] + period
		fresh[1] = earlier[1] + period
		fresh[2] = earlier[2] + period
		fresh[3] = earlier[3] + period
	}
	for i := range fresh {
		fresh[i] = earlier[i] + period
	}
	return times
}
