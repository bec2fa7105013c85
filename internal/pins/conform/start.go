package conform

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/pins/monitor"
	"github.com/spwemu/spwemu/internal/spw"
)

func linkStart(t *tester) finding {
	if err := t.connect(); err != nil {
		return failed("no link", "%v", err)
	}
	return passed("held for %s; it sends at %s", runHeld, rateOf(spw.NULLBits, t.nullTime()))
}

func rateOf(bits int, span spw.Time) spw.Rate {
	return monitor.RoughRate(spw.Rate(float64(bits) / max(span, 1).Seconds()))
}

func startOrder(t *tester) finding {
	// The core's FCT is left unanswered, and then its NULLs are.
	if err := t.reachConnecting(); err != nil {
		return unmade(err)
	}
	t.waitFor(stopWithin, t.coreIsSilent)
	if sent := t.link; sent.nchars+sent.codes > 0 {
		return failed("sent in Connecting", "the core sent %d N-Chars and %d broadcast codes before any FCT had come to it", sent.nchars, sent.codes)
	}
	if err := t.disconnect(); err != nil {
		return unmade(err)
	}
	if !t.awaitStart(stopWithin) {
		return passed("silent until a NULL came; then NULLs and FCTs")
	}
	t.waitFor(stopWithin, t.coreIsSilent)
	if sent := t.link; sent.fcts+sent.nchars+sent.codes > 0 {
		return failed("sent in Started", "the core sent %d FCTs, %d N-Chars and %d broadcast codes before any NULL had come to it", sent.fcts, sent.nchars, sent.codes)
	}
	return passed("NULLs until a NULL came; then NULLs and FCTs")
}

// startRate measures a start after one that did not reach Run, and one after
// Run, where the core may have changed its rate.
func startRate(t *tester) finding {
	const bits = 48 // enough to even out the jitter of a divided clock
	var rates []spw.Rate
	for _, before := range []func() error{t.reachStarted, t.connect} {
		err := before()
		if err == nil {
			err = t.reachStarted()
		}
		if err != nil {
			return unmade(err)
		}
		t.waitFor(stopWithin, func() bool { return t.link.edges > bits || t.coreIsSilent() })
		rate := rateOf(t.link.edges-1, t.link.last-t.link.first)
		if rates = append(rates, rate); rate < 9*spw.Mbps || rate > 11*spw.Mbps {
			return failed(rate.String(), "the core started at %s%s, and must at 9 to 11Mbit/s", rate, []string{"", " after Run"}[len(rates)-1])
		}
	}
	return passed("%s, and %s after Run", rates[0], rates[1])
}

// exercise gives the checks of the whole record enough to judge: a packet, and a
// stop at each bit of a NULL, since a stop finds the signals at different levels.
func exercise(t *tester) {
	if t.options.Echo && t.connectEcho() == nil {
		_, _ = t.echo(packet(1, 3, 7)) // cargo_intact says whether it came back
	}
	for i := range spw.Time(spw.NULLBits) {
		if t.connect() != nil {
			return
		}
		t.alignTo(i * t.nullTime() / spw.NULLBits)
	}
	_ = t.reachStarted() // neverBroke sees if there were too few starts
}

// neverBroke is a check that the monitor saw none of some rules broken.
func neverBroke(rules ...monitor.Rule) func(*tester) finding {
	return func(t *tester) finding {
		for _, rule := range rules {
			if v, broken := t.core.broken[rule]; broken {
				return failed("broken at "+v.At.String(), "at %s, %s", v.At, v.Explanation)
			}
		}
		if t.core.starts <= spw.NULLBits {
			return unmade(fmt.Errorf("the core started only %d times, which is too few to judge", t.core.starts))
		}
		return passed("%d starts, %d edges", t.core.starts, t.core.edges)
	}
}
