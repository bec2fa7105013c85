package shrink

import (
	"context"
	"testing"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/scenarios"
)

// Failed commands power a spare whose links are too slow for the interrupt's deadline.
const slowSpare = `
duration: 2ms
network:
  routers: [main, {name: spare, power: off}]
  nodes: [camera, obc, idle]
  links:
    - camera -- main
    - main -- obc
    - idle -- main
    - {between: [camera, spare], rate: 10Mbit/s}
    - {between: [spare, obc], rate: 10Mbit/s}
interrupts:
  - {id: 3, source: camera, handler: obc, every: 200us}
  - {id: 4, source: obc, handler: camera, at: 1.9ms}
traffic:
  - {name: status, from: obc, to: camera, rmap: read, size: 4, every: 100us, timeout: 20us}
  - {name: images, from: camera, to: obc, size: 100, every: 100us}
changes:
  - {when: {interrupt: 4}, device: main, set: {watchdog: 1ms}}
  - {when: {flow: status, failures: 2}, device: spare, set: {power: on}}
  - {when: {link: idle -- main}, device: idle, set: {code_order: lowest_id}}
faults: [{kind: hang, device: main, at: 450us}]
expect: {interrupts: [{id: 3, max_latency: 2us}]}
`

// The spare comes too late for one interrupt. Without it more are lost, which breaks the same rule.
const lateSpare = `
duration: 700us
network:
  routers: [main, {name: spare, power: off}]
  nodes: [camera, obc]
  links: [camera -- main, main -- obc, camera -- spare, spare -- obc]
interrupts: [{id: 3, source: camera, handler: obc, at: [100us, 300us, 600us]}]
changes: [{when: {link: main -- obc, down_for: 200us}, device: spare, set: {power: on}}]
faults: [{kind: disconnect, link: main -- obc, at: 200us}]
expect: {interrupts: [{id: 3, max_lost: 0}]}
`

func shrinkerOf(t *testing.T, text string) (*scenarios.Document, Test) {
	t.Helper()
	doc, err := scenarios.Parse("test.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return doc, func(ctx context.Context, sc *model.Scenario) *result.Violation {
		r, err := run.Run(ctx, sc, run.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for i := range r.Violations {
			if r.Violations[i].Rule == model.Late {
				return &r.Violations[i]
			}
		}
		return nil
	}
}

func TestShrinkingKeepsTheReactionThatAFindingNeedsAndWhatItNames(t *testing.T) {
	doc, test := shrinkerOf(t, slowSpare)
	small, breach := Shrink(t.Context(), doc, test)
	sc, err := small.Resolve()
	if err != nil || breach == nil || test(t.Context(), sc) == nil {
		t.Fatalf("%v, %v:\n%s", err, breach, small.Marshal())
	}
	if len(sc.Changes) != 1 || sc.Changes[0].When.Kind != model.CommandsFailed || len(sc.Traffic) != 1 || len(sc.Interrupts) != 1 || len(sc.Devices) != 4 {
		t.Errorf("want one reaction, its flow, one interrupt and no idle node:\n%s", small.Marshal())
	}
}

func TestARecoveryIsNotDroppedToMakeAnotherFailure(t *testing.T) {
	doc, test := shrinkerOf(t, lateSpare)
	sc, _ := doc.Resolve()
	s := &shrinker{
		doc: doc, sc: sc, breach: test(t.Context(), sc),
		test: func(sc *model.Scenario) *result.Violation { return test(t.Context(), sc) }, halted: func() bool { return false },
	}
	if s.dropChanges(); s.breach == nil || len(s.doc.Changes) != 1 {
		t.Errorf("%v:\n%s", s.breach, s.doc.Marshal())
	}
}
