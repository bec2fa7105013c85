package run_test

import (
	"errors"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/engine"
	"github.com/spwemu/spwemu/internal/engine/fabric"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

var exactEngines = []engine.Kind{actors.Inline, actors.Actors}

// loopback is a foreign device of one end, which sends back each signal as it
// begins to arrive. So the port that faces it starts a link with itself.
type loopback struct {
	wiring  port.Wiring
	pending []port.Signal
	damage  port.Damage
	step    func(now spw.Time) spw.Time // may be nil

	err, closeErr    error
	finished, closed int
}

func (l *loopback) Connect(w port.Wiring) fabric.End {
	l.wiring = w
	return l
}

func (l *loopback) Arrive(s port.Signal) {
	l.pending = append(l.pending, s)
	l.wiring.Transmitter.WakeBy(s.At)
}

func (l *loopback) StepTransmitter(now spw.Time) spw.Time {
	for ; len(l.pending) > 0; l.pending = l.pending[1:] {
		if l.pending[0].At > now {
			return l.pending[0].At
		}
		l.wiring.Out.Carry(l.pending[0])
	}
	return spw.Never
}

func (l *loopback) StepReceiver(now spw.Time) spw.Time {
	if l.damage == nil {
		return spw.Never
	}
	return l.damage.Step(now)
}

func (l *loopback) Step(now spw.Time) spw.Time {
	if l.step == nil {
		return spw.Never
	}
	return l.step(now)
}

func (l *loopback) Expose(d port.Damage) { l.damage = d }
func (l *loopback) Mend(spw.Time)        {}
func (l *loopback) Moved() spw.Time      { return 0 }
func (l *loopback) Finish(spw.Time)      { l.finished++ }
func (l *loopback) Err() error           { return l.err }

func (l *loopback) Close() error {
	l.closed++
	return l.closeErr
}

type eventList []spw.Event

func (l *eventList) Observe(events []spw.Event) { *l = append(*l, events...) }

// runLooped runs the node a against the loopback, which plays the node plug.
func runLooped(t *testing.T, kind engine.Kind, l *loopback, more string) (*result.Result, eventList, error) {
	t.Helper()
	sc := nettest.Load(t, "network: {nodes: [a, plug], links: [a -- plug]}\n%s", more)
	var events eventList
	r, err := run.Run(t.Context(), sc, run.Options{
		Engine: kind, Pace: engine.MaxPace, Observers: []spw.Observer{&events},
		Foreign: fabric.ForeignDevices{nettest.Find(t, &sc.Network, "plug"): l},
	})
	if l.closed != 1 {
		t.Errorf("%s: closed %d times", kind, l.closed)
	}
	return r, events, err
}

func TestAForeignEndTradesSignalsWithAPort(t *testing.T) {
	digests := map[string]bool{}
	for _, kind := range exactEngines {
		l := new(loopback)
		r, events, err := runLooped(t, kind, l, `
traffic: [{from: a, to: plug, size: 2000, at: 100us}]
faults: [{kind: disconnect, link: a -> plug, at: 900us, for: 1us}]`)
		if err != nil {
			t.Fatal(err)
		}
		var returned spw.Size
		var cutAt spw.Time
		for _, e := range events {
			if e.Kind == spw.PacketReceived && e.Device == 0 {
				returned += e.Bytes()
			}
			if e.Kind == spw.FaultFired {
				cutAt = e.At
			}
		}
		if returned != 2000 || cutAt != 900*spw.Microsecond || l.finished != 1 {
			t.Errorf("%s: %d bytes came back, the end met its fault at %s, and it was finished %d times", kind, returned, cutAt, l.finished)
		}
		digests[r.Digest] = true
	}
	if len(digests) != 1 {
		t.Errorf("the engines differ: %v", digests)
	}
}

func TestTheFailureOfAForeignDeviceEndsTheRun(t *testing.T) {
	failure := errors.New("the simulator has gone")
	for _, kind := range exactEngines {
		l := new(loopback)
		l.step = func(now spw.Time) spw.Time {
			if now < 300*spw.Microsecond {
				return 300 * spw.Microsecond
			}
			l.err = failure
			return spw.Never
		}
		r, events, err := runLooped(t, kind, l, "duration: 1s\ntime_codes: {master: a, every: 100us}")
		if r != nil || !errors.Is(err, failure) || events[len(events)-1].At > 100*spw.Millisecond {
			t.Errorf("%s: got %v, with events until %s", kind, err, events[len(events)-1].At)
		}
		if r, _, err = runLooped(t, kind, &loopback{closeErr: failure}, ""); r != nil || !errors.Is(err, failure) {
			t.Errorf("%s: a failure to close gives %v", kind, err)
		}
	}
}

func TestAStepBookedInThePastIsACrash(t *testing.T) {
	for _, kind := range exactEngines {
		for _, byAlarm := range []bool{false, true} {
			l := new(loopback)
			l.step = func(now spw.Time) spw.Time {
				switch {
				case now == 0:
					return 50 * spw.Microsecond
				case byAlarm:
					l.wiring.Receiver.WakeBy(now - 1)
					return spw.Never
				default:
					return now - 1
				}
			}
			_, _, err := runLooped(t, kind, l, "")
			if crash, ok := errors.AsType[*engine.Crash](err); !ok || !strings.Contains(crash.Reason, "which is past: it is 50us") {
				t.Errorf("%s, by an alarm %t: got %v", kind, byAlarm, err)
			}
		}
	}
}

func TestWhatAForeignDeviceCannotDoIsRefused(t *testing.T) {
	for _, c := range []struct {
		kind       engine.Kind
		more, want string
	}{
		{actors.Free, "", "use inline or actors"},
		{actors.Inline, "faults: [{kind: reset, device: plug, at: 100us}]", "cannot take the fault reset"},
		{actors.Inline, "changes: [{at: 100us, device: plug, set: {power: off}}]", "cannot take a change"},
		{actors.Inline, "time_codes: {master: plug, every: 100us}", "make another device the master"},
	} {
		if _, _, err := runLooped(t, c.kind, new(loopback), c.more); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q on %s gives %v", c.more, c.kind, err)
		}
	}
}
