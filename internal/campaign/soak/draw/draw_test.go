package draw

import (
	"reflect"
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/scenarios"
)

const network = `
duration: 500us
network:
  routers: [r1, r2, {name: spare, power: off}]
  nodes: [camera, obc]
  links: [camera -- r1, r1 -- r2, r1 -- r2, {between: [r2, obc], rate: [10Mbit/s, 400Mbit/s]}, obc -- spare]
time_codes: {master: obc, every: 100us}
traffic: [{from: camera, to: obc, size: 64, every: 100us}]
interrupts: [{id: 3, source: camera, handler: obc, every: 100us}]
`

func surveyed(t *testing.T, text string) (*model.Scenario, *Drawer) {
	t.Helper()
	sc := nettest.Load(t, "%s", text)
	survey := NewSurvey(sc, timing.NewPlan(sc))
	if _, err := run.Run(t.Context(), sc, run.Options{Trace: true, Observers: []spw.Observer{survey}}); err != nil {
		t.Fatal(err)
	}
	return sc, survey.Drawer()
}

func TestEveryFaultHealsAndCanBeWrittenDown(t *testing.T) {
	sc, d := surveyed(t, network+"soak: {faults: [all, fail, hang]}")
	doc, _ := scenarios.Parse("test.yaml", []byte(network))
	var all []model.Fault
	kinds := map[model.FaultKind]bool{}
	for seed := range spw.Seed(200) {
		for _, f := range d.Plan(seed, 0) {
			all, doc.Faults, kinds[f.Kind] = append(all, f), append(doc.Faults, scenarios.FaultEntry(&sc.Network, f)), true
			if f.At < 0 || f.At >= sc.Duration || run.Outlasts(sc, &f) || f.Kind.Lasts() && f.For < ShortestOutage {
				t.Errorf("seed %d: %+v does not begin and end in the run", seed, f)
			}
			if where := sc.FaultPlace(&f); slices.Contains([]string{"spare", "obc -- spare", "obc -> spare", "spare -> obc"}, where) {
				t.Errorf("seed %d strikes %s, which has no power", seed, where)
			}
		}
	}
	if len(kinds) != len(model.FaultKinds()) {
		t.Errorf("only %v are drawn", kinds)
	}
	for i, f := range nettest.Load(t, "%s", doc.Marshal()).Faults {
		if !reflect.DeepEqual(f, all[i]) {
			t.Fatalf("drawn as %+v, but read back as %+v", all[i], f)
		}
	}
}

func TestPlansKeepToTheScenariosBounds(t *testing.T) {
	sc, d := surveyed(t, network+"soak: {faults: all, links: [camera -> r1], devices: [r2], max_faults: 2}")
	if want := []model.FaultKind{model.Babble, model.Stall}; !slices.Equal(d.Idle, want) {
		t.Errorf("with no node to strike, %v are idle", d.Idle)
	}
	places, sizes := map[string]bool{}, map[int]bool{}
	for seed := range spw.Seed(500) {
		plan := d.Plan(seed, 0)
		sizes[len(plan)] = true
		for _, f := range plan {
			places[sc.FaultPlace(&f)] = true
		}
	}
	if !reflect.DeepEqual(places, map[string]bool{"camera -> r1": true, "r2": true}) || !reflect.DeepEqual(sizes, map[int]bool{1: true, 2: true}) {
		t.Errorf("plans of sizes %v strike %v", sizes, places)
	}
}

// strikes notes what was going on when faults fired.
type strikes struct {
	states              map[spw.Endpoint]spw.LinkState
	last                spw.Time
	starting, nearTimer int
}

func (s *strikes) Observe(events []spw.Event) {
	for _, e := range events {
		switch state := s.states[e.Endpoint()]; {
		case e.Kind == spw.LinkStateEntered:
			s.states[e.Endpoint()] = e.State()
		case e.Kind == spw.FaultFired:
			if s.last = e.At; state == spw.Started || state == spw.Connecting {
				s.starting++
			}
		case e.Kind == spw.ISRTimeout && e.At-s.last < spw.Microsecond:
			s.nearTimer++
		}
	}
}

// Codes, link starts and the microsecond before a timeout each fill well under
// 1% of this run, so blind faults would seldom meet them.
func TestFaultsAreAimedAtTheMomentsThatMatter(t *testing.T) {
	sc, d := surveyed(t, `
duration: 20ms
network: {generate: {shape: line, size: 2}}
interrupts: [{id: 3, source: n0, handler: n1, every: 5ms}]`)
	const runs = 400
	seen, inCode, drawn := strikes{states: map[spw.Endpoint]spw.LinkState{}}, 0, 0
	for seed := range spw.Seed(runs) {
		struck := *sc
		struck.Faults, seen.last = d.Plan(seed, 0), 0
		r, err := run.Run(t.Context(), &struck, run.Options{Observers: []spw.Observer{&seen}})
		if err != nil {
			t.Fatal(err)
		}
		for i, f := range struck.Faults {
			if drawn++; f.When != nil && r.Faults[i].Fired > 0 {
				inCode++
			}
		}
	}
	if inCode < drawn/10 || seen.starting < drawn/10 || seen.nearTimer < drawn/100 {
		t.Errorf("of %d faults, %d struck a code, %d a starting link, and %d came just before a timeout", drawn, inCode, seen.starting, seen.nearTimer)
	}
}

func TestAForgeryPassesParity(t *testing.T) {
	// 0x83 and 0xA3 differ in bit 5 alone, so the parity bit must flip too.
	if got := forgery(spw.InterruptCode(3), spw.AckCode(3)); !slices.Equal(got, []int{5, 8}) {
		t.Errorf("from interrupt 3 to its acknowledge: %v", got)
	}
	if got := forgery(spw.InterruptCode(3), spw.InterruptCode(0)); !slices.Equal(got, []int{0, 1}) {
		t.Errorf("from interrupt 3 to interrupt 0: %v", got)
	}
}
