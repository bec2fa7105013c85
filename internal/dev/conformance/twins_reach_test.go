package conformance

import (
	"fmt"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/protocol/signalling"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

// The twins prove nothing of what their scenarios never do.
func TestTheTwinsQuickShareReachesEverything(t *testing.T) {
	seen := map[string]bool{}
	for seed := range uint64(quickShare) {
		sc := nettest.Load(t, "%s", nettest.Unsound(seed))
		playUntil(t, sc, run.Options{}, sc.Duration).noteReached(seen)
	}
	want := []string{
		"disconnect error", "parity error", "escape error", "credit error", "sequence error",
		"a packet that loops", "overflow at an arbiter", "overflow at an output", "power off by a change",
	}
	for _, kind := range model.FaultKinds() {
		want = append(want, fmt.Sprint(kind, " triggered: true"), fmt.Sprint(kind, " triggered: false"))
	}
	for _, scheme := range signalling.Schemes() {
		want = append(want, fmt.Sprint("delivery by ", scheme))
	}
	for setting := range spw.RouteSetting + 1 {
		want = append(want, fmt.Sprint("write of a ", setting))
	}
	for why := range spw.Watchdog + 1 {
		want = append(want, fmt.Sprint("discard ", why))
	}
	for kind := spw.LinkStateEntered; kind <= spw.FrameBroken; kind++ {
		want = append(want, fmt.Sprint("event ", kind))
	}
	for _, what := range want {
		if !seen[what] {
			t.Errorf("never reached: %s", what)
		}
	}
}

func (o *outcome) noteReached(seen map[string]bool) {
	type passage struct {
		input  spw.Endpoint
		packet spw.Origin
	}
	passed := map[passage]bool{}
	note := func(reached bool, what ...any) {
		if reached {
			seen[fmt.Sprint(what...)] = true
		}
	}
	for _, e := range o.events {
		note(true, "event ", e.Kind)
		switch e.Kind {
		case spw.LinkErrorDetected:
			note(true, e.LinkError(), " error")
		case spw.FaultFired:
			f := o.sc.Faults[e.Index()]
			note(true, f.Kind, " triggered: ", f.When != nil)
		case spw.InterruptDelivered:
			note(true, "delivery by ", o.sc.Signalling)
		case spw.RegisterWritten:
			note(true, "write of a ", e.Setting())
		case spw.PacketDiscarded:
			note(true, "discard ", e.Discard())
		case spw.FIFOOverflow:
			note(e.Port == 0, "overflow at an arbiter")
			note(e.Port != 0, "overflow at an output")
		case spw.Reconfigured:
			note(o.sc.Changes[e.Index()].Options.Off, "power off by a change")
		case spw.PacketSwitched:
			p := passage{e.Endpoint(), e.Origin.Packet()}
			note(passed[p], "a packet that loops")
			passed[p] = true
		default:
		}
	}
}
