package conformance

import (
	"fmt"
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/protocol/signalling"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

// quickShare is the first few seeds of nettest.Unsound, and each later one that
// reaches something new. The twins prove nothing of what their scenarios never
// do, so it fails the test unless they reach everything.
func quickShare(t *testing.T) (seeds []uint64) {
	const always, most = 40, 2000
	missing := everything()
	for seed := uint64(0); seed < most && (seed < always || len(missing) > 0); seed++ {
		sc, before := nettest.Load(t, "%s", nettest.Unsound(seed)), len(missing)
		reached := playUntil(t, sc, run.Options{}, sc.Duration).reached()
		missing = slices.DeleteFunc(missing, func(what string) bool { return reached[what] })
		if seed < always || len(missing) < before {
			seeds = append(seeds, seed)
		}
	}
	if len(missing) > 0 {
		t.Errorf("never reached: %q", missing)
	}
	return seeds
}

// everything is what the unsound scenarios must reach, in the words of reached.
func everything() []string {
	want := []string{
		"disconnect error", "parity error", "escape error", "credit error", "sequence error",
		"a packet that loops", "overflow at an arbiter", "overflow at an output", "power off by a change",
	}
	for _, kind := range model.FaultKinds() {
		if kind.Traits().OnlyByName {
			continue // nettest.Recovering draws those
		}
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
	return want
}

func (o *outcome) reached() map[string]bool {
	type passage struct {
		input  spw.Endpoint
		packet spw.Origin
	}
	seen, passed := map[string]bool{}, map[passage]bool{}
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
	return seen
}
