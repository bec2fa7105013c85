package fmea

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/scenarios"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func openWith(scenario string, o Options) (*campaign.Runner, error) {
	if o.Order = max(o.Order, 1); o.Modes == nil {
		o.Modes = Modes[:2]
	}
	if o.Parts == nil {
		o.Parts = Parts
	}
	return campaign.Kinds{Kind}.Open(campaign.Spec{Kind: "fmea", Scenario: scenario, Shard: campaign.Whole, Options: must(json.Marshal(o))})
}

func analyse(t *testing.T, scenario string, o Options) *Summary {
	t.Helper()
	runner := must(openWith(scenario, o))
	if err := runner.Prepare(t.Context(), nil); err != nil {
		t.Fatal(err)
	}
	part := must(runner.RunBatch(t.Context(), campaign.Batch{Cases: runner.Cases}))
	return must(runner.Campaign.Summarise(t.Context(), campaign.Progress{Part: part})).(*Summary)
}

func (s *Summary) titles(class Class) (titles []string) {
	for _, c := range s.of(class) {
		titles = append(titles, c.title)
	}
	return titles
}

func (s *Summary) find(title string) Case {
	return s.Cases[slices.IndexFunc(s.Cases, func(c Case) bool { return c.title == title })]
}

func expect(t *testing.T, what string, got []string, want string) {
	t.Helper()
	if text := fmt.Sprintf("%q", got); text != want {
		t.Errorf("%s:\n got %s\nwant %s", what, text, want)
	}
}

func (s *Summary) warns(of string) bool { return strings.Contains(strings.Join(s.Warnings, "\n"), of) }

const triangle = `
network:
  routers: [r1, r2, r3]
  nodes: [camera, obc]
  links: [camera -- r1, r1 -- r2, r1 -- r3, r3 -- r2, r2 -- obc]
interrupts: [{id: 3, source: camera, handler: obc, every: 100us}]
`

func TestCasesAreToldApart(t *testing.T) {
	s := analyse(t, triangle+"expect: {interrupts: {id: 3, max_lost: 0, max_refused: 0}}\nfaults: {kind: disconnect, link: r1 -- r3}", Options{Order: 2})
	expect(t, "single points", s.SinglePoints, `["camera -- r1" "r2 -- obc" "r1" "r2"]`)
	expect(t, "own ends", s.titles(OwnEnd), `["camera fails" "obc fails"]`)
	expect(t, "tolerated", s.titles(Tolerated), `["r1 -- r2 is cut"]`)
	expect(t, "pairs", s.titles(Pair), `["r1 -- r2 is cut and r1 -- r3 is cut" "r1 -- r2 is cut and r3 -- r2 is cut" "r1 -- r2 is cut and r3 fails"]`)
	// The raises of 300us to 900us come after the cut.
	expect(t, "effects", s.find("r2 -- obc is cut").Effects, `["interrupt 3 (camera -> obc) is cut off" "max_lost of interrupt 3 is broken: 7 against 0"]`)
	if c := s.find("camera -- r1 is cut and r3 fails"); c.Class != Repeat || c.Mode != "disconnect,fail" {
		t.Errorf("%+v", c)
	}
	if len(s.Cases) != 10+45 || s.Verdict != result.Fail || !s.warns("own faults are set aside") || s.warns("no requirements") {
		t.Errorf("%d cases, %s, %q", len(s.Cases), s.Verdict, s.Warnings)
	}
}

func TestWithNoRequirementsWhatIsCutOffIsStillNamed(t *testing.T) {
	s := analyse(t, triangle, Options{})
	expect(t, "single points", s.SinglePoints, `["camera -- r1" "r2 -- obc" "r1" "r2"]`)
	if c := s.Cases[0]; c.Verdict != result.Pass || s.Verdict != result.Inconclusive || !s.warns("has no requirements") {
		t.Errorf("a case's verdict is %s, and the whole's %s: %q", c.Verdict, s.Verdict, s.Warnings)
	}
}

func TestWhatHasNoRequirementIsToldFromWhatHas(t *testing.T) {
	// Packets keep to their route, and interrupts take any.
	s := analyse(t, triangle+"traffic: {from: camera, to: obc, size: 8, every: 100us}\nexpect: {interrupts: {id: 3, max_lost: 0}}", Options{Parts: []Part{Links}})
	expect(t, "unrequired", s.titles(Unrequired), `["r1 -- r2 is cut"]`)
}

func TestTheMomentComesBeforeTheLastItemOfEachService(t *testing.T) {
	once := strings.Replace(triangle, "every: 100us", "at: 120us", 1)
	if s := analyse(t, once, Options{}); s.At != 110_000 || len(s.SinglePoints) != 4 {
		t.Errorf("at %v ns: %q", s.At, s.SinglePoints)
	}
	if s := analyse(t, once, Options{At: new(200 * spw.Microsecond)}); len(s.SinglePoints) != 0 || !s.warns("nothing is delivered after 200us by interrupt 3") {
		t.Errorf("after the only raise: %q, %q", s.SinglePoints, s.Warnings)
	}
}

func TestRecoveryRunsFromTheFailureToTheNextArrival(t *testing.T) {
	const spare = `
duration: 2ms
network:
  routers: [main, {name: spare, power: off}]
  nodes: [camera, obc]
  links: [camera -- main, main -- obc, camera -- spare, spare -- obc]
interrupts: [{id: 3, source: camera, handler: obc, every: 100us, start: 150us}]
traffic: [{name: status, from: obc, to: camera, rmap: read, size: 4, every: 100us, start: 170us, failover: true}]
changes: [{when: {link: camera -- main}, after: 300us, device: spare, set: {power: on}}]`
	c := analyse(t, spare, Options{}).find("main fails")
	if c.Class != Tolerated || len(c.Losses) != 2 {
		t.Fatalf("%+v", c)
	}
	// It fails at 500us. The spare is on at 801us, and its links start within 40us. The raises
	// of 550us to 750us are refused and that of 850us arrives; commands wait for a link.
	if l := c.Losses[1]; l.Missing != 3 || *l.Recovery < 350_000 || *l.Recovery > 352_000 {
		t.Errorf("%s: %d missing, back after %v ns", l.Service, l.Missing, *l.Recovery)
	}
	if l := c.Losses[0]; l.CutOff || *l.Recovery < 320_000 || *l.Recovery > 380_000 {
		t.Errorf("%s: back after %v ns", l.Service, *l.Recovery)
	}
}

func TestAFlowThatStopsOnlyLaterIsCutOff(t *testing.T) {
	// Once a packet for b waits at r for good, those for c are stuck behind it.
	const shared = `
duration: 4ms
network: {routers: [r], nodes: [a, b, c], links: [a -- r, r -- b, r -- c]}
traffic: [{from: a, to: b, size: 1KiB, at: 2ms}, {from: a, to: c, size: 8, every: 100us}]`
	c := analyse(t, shared, Options{}).find("b fails")
	if c.Class != SinglePoint || !c.Losses[1].CutOff {
		t.Errorf("%+v", c)
	}
}

func TestACrossStrapIsWhatKeepsARouterFromBeingASinglePoint(t *testing.T) {
	text, network := string(must(scenarios.Builtin("dual-redundant"))), Options{Parts: []Part{Links, Routers}}
	if s := analyse(t, text, network); len(s.SinglePoints) > 0 || s.Verdict != result.Pass || s.find("main fails").Recovery == nil {
		t.Errorf("%s, with the single points %q", s.Verdict, s.SinglePoints)
	}
	s := analyse(t, strings.Replace(text, "    - camera.2 -- spare.3\n", "", 1), network)
	expect(t, "without the camera's cross-strap", s.SinglePoints, `["camera -- main" "main"]`)
}

func TestTooManyCasesAreRefusedWithTheirNumber(t *testing.T) {
	_, err := openWith("network: {generate: {shape: torus, size: 10x10}}", Options{Order: 2})
	if got := fmt.Sprint(err); !strings.HasPrefix(got, "500 failures make 125250 cases, past the limit of 100000") {
		t.Error(got)
	}
}
