package isr

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cockroachdb/datadriven"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// owner uses a register as a router does, and runs its timers only when woken.
type owner struct {
	Register
	wake spw.Time
}

func (o *owner) WakeBy(t spw.Time) { o.wake = min(o.wake, t) }

func (o *owner) runTo(until spw.Time) {
	for o.wake <= until {
		for id := range o.Expire(o.wake).All() {
			o.TimedOut(o.wake, id, false)
		}
		o.wake = o.NextExpiry()
	}
}

func (o *owner) receive(now spw.Time, code spw.Code) {
	switch {
	case o.Swallows(now, 1, code, spw.Origin{}):
	case o.Claim(now, code):
		o.Commit(now, 1, code, spw.Origin{}, 0)
	default:
		o.Ignored(now, 1, code, spw.Origin{})
	}
}

// TestTranscripts gives a new register lines of "NS interrupt|ack|flip|reset ID",
// and prints its events until every timer has run out. Times are in nanoseconds.
//
//	isr [timeout=NS] [isr_change=NS] [non_atomic]
func TestTranscripts(t *testing.T) {
	datadriven.RunTest(t, "testdata/register.txt", func(t *testing.T, d *datadriven.TestData) string {
		var timeout, change int
		d.MaybeScanArgs(t, "timeout", &timeout)
		d.MaybeScanArgs(t, "isr_change", &change)
		var times config.TimeTable
		for id := range times {
			times[id] = config.Times{Timeout: spw.Time(timeout) * spw.Nanosecond, ISRChange: spw.Time(change) * spw.Nanosecond}
		}
		o, log := &owner{wake: spw.Never}, &spw.Log{Trace: true}
		o.Init(0, spw.MostIDs, log, o)
		o.Configure(&times, d.HasArg("non_atomic"))
		for line := range strings.Lines(d.Input) {
			o.obey(t, line)
		}
		o.runTo(spw.Second)
		o.Finish(spw.Second)
		return tell(log.Events)
	})
}

func (o *owner) obey(t *testing.T, line string) {
	var (
		now  spw.Time
		verb string
		id   spw.ID
	)
	if n, err := fmt.Sscan(line, &now, &verb, &id); n < 2 {
		t.Fatal(err)
	}
	now *= spw.Nanosecond
	o.runTo(now)
	switch verb {
	case "interrupt":
		o.receive(now, spw.InterruptCode(id))
	case "ack":
		o.receive(now, spw.AckCode(id))
	case "flip":
		o.Flip(now, id)
	case "reset":
		o.Clear(now)
	default:
		t.Fatalf("%q is no deed", verb)
	}
}

func tell(events []spw.Event) string {
	var out strings.Builder
	for _, e := range events {
		if e.Kind == spw.ISRLeftSet {
			fmt.Fprintf(&out, " end  bit %d is still set\n", e.ID())
			continue
		}
		fmt.Fprintf(&out, "%4d  %s\n", e.At/spw.Nanosecond, map[spw.EventKind]string{
			spw.ISRSet:        fmt.Sprintf("bit %d is set (%s)", e.ID(), e.Change()),
			spw.ISRCleared:    fmt.Sprintf("bit %d is cleared (%s)", e.ID(), e.Change()),
			spw.ISRTimeout:    fmt.Sprintf("timer %d runs out", e.ID()),
			spw.CodeIgnored:   fmt.Sprintf("%s is ignored", e.Code),
			spw.CodeSwallowed: fmt.Sprintf("%s comes too soon", e.Code),
		}[e.Kind])
	}
	return out.String()
}
