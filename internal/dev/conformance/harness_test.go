package conformance

import (
	"context"
	"slices"
	"testing"

	"go.uber.org/goleak"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// outcome is a finished run with every event that it had.
type outcome struct {
	*result.Result
	t      testing.TB
	sc     *model.Scenario
	events []spw.Event
}

func (o *outcome) Observe(events []spw.Event) { o.events = append(o.events, events...) }

// play runs the text of a scenario, made as by fmt.Sprintf, on the inline engine.
func play(t testing.TB, format string, args ...any) *outcome {
	t.Helper()
	return playWith(t, nettest.Load(t, format, args...), run.Options{})
}

func playWith(t testing.TB, sc *model.Scenario, options run.Options) *outcome {
	t.Helper()
	return playIn(t.Context(), t, sc, options)
}

func playIn(ctx context.Context, t testing.TB, sc *model.Scenario, options run.Options) *outcome {
	t.Helper()
	o := &outcome{t: t, sc: sc}
	options.Observers = append(slices.Clip(options.Observers), o)
	var err error
	if o.Result, err = run.Run(ctx, sc, options); err != nil {
		t.Fatal(err)
	}
	return o
}

// at lists the events of a kind at a device, or at every device for "".
func (o *outcome) at(device string, kind spw.EventKind) []spw.Event {
	o.t.Helper()
	var id spw.DeviceID
	if device != "" {
		id = nettest.Find(o.t, &o.sc.Network, device)
	}
	var found []spw.Event
	for _, e := range o.events {
		if e.Kind == kind && (device == "" || e.Device == id) {
			found = append(found, e)
		}
	}
	return found
}

// broke reports whether the run broke a rule.
func (o *outcome) broke(rule model.Rule) bool {
	return slices.ContainsFunc(o.Violations, func(v result.Violation) bool { return v.Rule == rule })
}

// mustPass fails the test, with the run's summary, unless the verdict is a pass.
func (o *outcome) mustPass() *outcome {
	o.t.Helper()
	if o.Verdict != result.Pass {
		o.Print(o.t.Output())
		o.t.Fatalf("the verdict is %s", o.Verdict)
	}
	return o
}
