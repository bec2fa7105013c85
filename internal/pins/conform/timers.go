package conform

import (
	"errors"
	"fmt"

	"github.com/spwemu/spwemu/internal/spw"
)

// estimate is a time inside the core, of which the pins show only bounds.
type estimate struct{ least, most spw.Time }

func (e estimate) minus(o estimate) estimate {
	return estimate{max(0, e.least-o.most), e.most - o.least}
}

func (e estimate) after(t spw.Time) estimate { return estimate{e.least - t, e.most - t} }

func (e estimate) String() string {
	return fmt.Sprintf("%.2f to %.2fus", e.least.Microseconds(), e.most.Microseconds())
}

// The legal ranges of 5.5.7.1c and d.
var (
	legalReset = estimate{5820 * ns, 7220 * ns}
	legalWait  = estimate{11640 * ns, 14330 * ns}
)

const (
	slowestStartBit = 112 * ns
	// pipeline is allowed for a signal's way between the pins and the state machine.
	pipeline = 150 * ns
)

// judgeTime fails a state's time only if all that it may be is illegal.
func judgeTime(state string, got, legal estimate) finding {
	if got.most < legal.least || got.least > legal.most {
		return failed(got.String(), "%s lasts %s, and must last %s", state, got, legal)
	}
	return passed("%s", got)
}

// enabled is when the transmitter was enabled. It may wait for its next bit's time.
func (s *transmission) enabled() estimate {
	return estimate{s.first - slowestStartBit - pipeline, s.first}
}

// disabled is when the transmitter was disabled, at the start rate. Up to two
// edges after the last rise may be bits, or may be the reset of the signals.
func (s *transmission) disabled() estimate {
	return estimate{s.lastRise - pipeline, min(s.last, s.lastRise+2*slowestStartBit) + slowestStartBit}
}

// restartTimes counts from the tester's last edge before a disconnect.
type restartTimes struct{ disabled, enabled estimate }

// timeRestart disconnects, lets disturb send what it will, and times the core's
// restart. disturb is given the last edge's time, and must leave NULLs going.
func (t *tester) timeRestart(disturb func(zero spw.Time)) (restartTimes, error) {
	if !t.linkIsUp() || t.fcts > 0 || t.now-t.link.first > reaction {
		if err := t.reachStarted(); err != nil {
			return restartTimes{}, err
		}
	}
	if err := t.disconnect(); err != nil {
		return restartTimes{}, err
	}
	zero, stopped := t.last, t.core.sent
	disturb(zero)
	if !t.awaitStart(startWithin) {
		return restartTimes{}, fmt.Errorf("the core did not start again within %s of a disconnect", startWithin)
	}
	return restartTimes{stopped.disabled().after(zero), t.link.enabled().after(zero)}, nil
}

// usualRestart is that with only NULLs coming in.
func (t *tester) usualRestart() (restartTimes, error) {
	if t.restart == nil {
		times, err := t.timeRestart(t.begin)
		if err != nil {
			return times, err
		}
		t.restart = &times
	}
	return *t.restart, nil
}

// putsBack reports whether a disturbance sends the core back to ErrorReset, which shows as a later start.
func (t *tester) putsBack(disturb func(zero spw.Time)) (bool, error) {
	usual, err := t.usualRestart()
	if err != nil {
		return false, err
	}
	times, err := t.timeRestart(disturb)
	return times.enabled.most > usual.enabled.most+2*us, err
}

// receiverEnabled finds the end of ErrorReset, from the last edge before a
// disconnect. From then on, a pulse with silence after it is a disconnect too (5.4.8b).
func (t *tester) receiverEnabled() (estimate, error) {
	if t.enabling != nil {
		return *t.enabling, nil
	}
	usual, err := t.usualRestart()
	if err != nil {
		return estimate{}, err
	}
	const pulse = 100 * ns
	earliest, latest := usual.disabled.most+quiet+2*window, usual.enabled.least-3*us
	ignored, noticed := earliest, latest
	for noticed-ignored > 40*ns {
		at := (ignored + noticed) / 2
		back, err := t.putsBack(func(zero spw.Time) {
			t.begin(zero + at - pulse)
			t.bit(false)
			t.bit(false)
			t.begin(t.last + quiet + window)
		})
		switch {
		case err != nil:
			return estimate{}, err
		case back:
			noticed = at
		default:
			ignored = at
		}
	}
	if noticed == latest {
		return estimate{}, errors.New("no pulse between a stop and the next start causes a disconnect, so the end of ErrorReset does not show")
	}
	if ignored == earliest {
		ignored = usual.disabled.least + pulse
	}
	t.enabling = &estimate{ignored - pulse, noticed + pipeline}
	return *t.enabling, nil
}

func resetTime(t *tester) finding {
	enabled, err := t.receiverEnabled()
	if err != nil {
		return unmade(err)
	}
	return judgeTime("ErrorReset", enabled.minus(t.restart.disabled), legalReset)
}

func waitTime(t *tester) finding {
	enabled, err := t.receiverEnabled()
	if err != nil {
		return unmade(err)
	}
	return judgeTime("ErrorWait, with any wait in Ready,", t.restart.enabled.minus(enabled), legalWait)
}

func startedTime(t *tester) finding {
	if err := t.reachStarted(); err != nil {
		return unmade(err)
	}
	if err := t.disconnect(); err != nil {
		return unmade(err)
	}
	if !t.awaitStart(startWithin) {
		return unmade(errors.New("the core starts only when it is sent a NULL, so it never waits in Started: set LinkStart in the bench, or --skip started_time"))
	}
	return t.timeOut("Started", t.link.enabled())
}

func connectingTime(t *tester) finding {
	if err := t.reachConnecting(); err != nil {
		return unmade(err)
	}
	// It had a NULL before it started, so it may have entered during its own first.
	return t.timeOut("Connecting", estimate{t.link.enabled().least, t.link.firstFCT})
}

func (t *tester) timeOut(state string, entered estimate) finding {
	if !t.waitFor(stopWithin, t.coreIsSilent) {
		return failed("over "+stopWithin.String(), "%s has not ended after %s, and must last %s", state, stopWithin, legalWait)
	}
	return judgeTime(state, t.link.disabled().minus(entered), legalWait)
}
