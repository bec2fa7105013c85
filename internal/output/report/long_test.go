package report

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/browser"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

// storm has eight interrupts at full rate and some traffic, and two violations
// far from its start and its end: a false code, and a loss that is found later.
const storm = `
duration: %[1]dus
network: {generate: {shape: mesh, size: 3x3}}
timing: {isr_change: auto}
interrupts:
  - {id: 0, source: n0, handler: n8, every: asap}
  - {id: 1, source: n1, handler: n7, every: asap}
  - {id: 2, source: n2, handler: n6, every: asap}
  - {id: 3, source: n3, handler: n5, every: asap}
  - {id: 4, source: n5, handler: n3, every: asap}
  - {id: 5, source: n6, handler: n2, every: asap}
  - {id: 6, source: n7, handler: n1, every: asap}
  - {id: 7, source: n8, handler: n0, every: asap}
  - {id: 8, source: n8, handler: n0}
  - {id: 9, source: n8, handler: n1, at: [100us, %[3]dus]}
traffic: [{from: n0, to: n8, size: 16, mean_gap: 50us}]
faults:
  - {kind: disconnect, link: r0 -- r1, at: 60us, for: %[2]dus}
  - {kind: babble, device: n4, code: interrupt, id: 8, at: %[2]dus, for: 1us}
  - {kind: disconnect, link: r1 -- n1, at: %[4]dus}
expect: {interrupts: [{id: 9, max_lost: 0}]}
`

func stormOf(t *testing.T, microseconds int) *Recorder {
	t.Helper()
	return NewRecorder(nettest.Load(t, storm, microseconds, microseconds/4, microseconds*6/10, microseconds/2))
}

// truth is the whole of what a recorder may show.
type truth struct {
	filter *Recorder
	events []spw.Event
}

func (all *truth) Observe(events []spw.Event) {
	for _, e := range events {
		if all.filter.shows(&e) {
			all.events = append(all.events, e)
		}
	}
}

func TestTheStateIsRightAfterEachGap(t *testing.T) {
	r := stormOf(t, 40_000)
	r.holds = 200
	all := &truth{filter: NewRecorder(r.sc)}
	_, res := reportOf(t, r, all)
	if len(r.tape.stretches) < 4 || r.tape.all != res.Events {
		t.Fatalf("%d stretches of %d events; the run had %d", len(r.tape.stretches), r.tape.all, res.Events)
	}
	play := func(state map[string]bool, events []spw.Event) {
		for _, e := range events {
			switch e.Kind {
			case spw.ISRSet, spw.ISRCleared:
				state[fmt.Sprint("bit ", e.Device, e.Code.ID())] = e.Kind == spw.ISRSet
			case spw.LinkStateEntered:
				state[fmt.Sprint("run ", e.Endpoint())] = e.State() == spw.Run
			case spw.FaultFired, spw.FaultEnded:
				state[fmt.Sprint("fault ", e.Index())] = e.Kind == spw.FaultFired
			}
		}
		maps.DeleteFunc(state, func(_ string, on bool) bool { return !on })
	}
	shown, actual, rest := map[string]bool{}, map[string]bool{}, all.events
	for i, s := range r.tape.stretches {
		start := slices.Index(rest, s.events[0])
		play(actual, rest[:start])
		if play(shown, s.carried); !maps.Equal(shown, actual) {
			t.Fatalf("stretch %d starts from\n%v, want\n%v", i, shown, actual)
		}
		play(shown, s.events)
		rest = rest[start:]
	}
}

func TestOnlyAViolationFoundLateNeedsASecondRun(t *testing.T) {
	r := stormOf(t, 40_000)
	r.holds = 200
	res, err := run.Run(t.Context(), r.sc, run.Options{Trace: true, Watch: r.Watch, Observers: []spw.Observer{r}})
	if err != nil {
		t.Fatal(err)
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	r.Retake(res, rerun(stopped, r.sc))
	missed := r.Missed(res)
	if listed := violations(r.sc, res, &r.tape); !missed || listed[0].Dropped || !listed[1].Dropped {
		t.Errorf("want the false code kept and the loss missed, not %+v", listed)
	}
}

func TestALongRunGivesASmallReportThatKeepsItsViolations(t *testing.T) {
	r, least := stormOf(t, 40_000), int64(100_000)
	r.holds = 200
	if nettest.Thorough() {
		r, least = stormOf(t, 3_500_000), 10_000_000
	}
	page, res := reportOf(t, r)
	if res.Events < least || len(res.Violations) < 2 || len(page) >= 5_000_000 {
		t.Fatalf("%d events and %d violations make %d bytes", res.Events, len(res.Violations), len(page))
	}
	b := theTab(t)
	b.open(t, page)
	t.Logf("%d events make %d bytes, which opened in %.0f ms", res.Events, len(page), browser.Ask[float64](t, b.Tab, "performance.now()"))
	b.Mentions(t, "#kept", "of "+grouped(res.Events)+" events", grouped(res.Events-r.tape.kept)+" are left out")
	for i, v := range res.Violations {
		if b.follow(t, res, i); !r.tape.covers(v.Found.At) {
			t.Errorf("the events round %s are gone", v.Rule)
		}
	}
	b.follow(t, res, 0)
	b.Mentions(t, "#sequence .what", "gives interrupt 8 to its host (babbled by n4)")
	b.Photograph(t, "long-run")
	b.sweep(t)
}
