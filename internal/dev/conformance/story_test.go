package conformance

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/check"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/scenarios"
)

// storyCase is a scenario, with what the first story of a rule must and must not say.
type storyCase struct {
	scenario    string
	rule        model.Rule
	says, omits []string
}

func (c storyCase) hold(t *testing.T) {
	o := play(t, "%s", c.scenario)
	if !o.broke(c.rule) {
		o.Print(t.Output())
		t.Fatalf("%s is not broken", c.rule)
	}
	story := o.storyOf(c.rule)
	tells := func(s string) bool { return strings.Contains(story, s) }
	if slices.ContainsFunc(c.omits, tells) || slices.ContainsFunc(c.says, func(s string) bool { return !tells(s) }) {
		t.Errorf("want %q and not %q in:\n%s", c.says, c.omits, story)
	}
}

const lateInterrupt = `
network: {routers: [r], nodes: [source, handler, other], links: [source -- r, r -- handler, r -- other]}
interrupts: [{id: 3, source: source, handler: handler, at: 800us}]
expect: {interrupts: [{id: 3, max_lost: 0}]}
`

func TestStoryNamesItsCausesHoweverLongBefore(t *testing.T) {
	for name, c := range map[string]storyCase{
		"a cut that is still on": {
			lateInterrupt + "faults: [{kind: disconnect, link: r -- handler, at: 100us}, {kind: disconnect, link: r -- other, at: 100us}, {kind: disconnect, link: source -- r, at: 100us, for: 5us}]",
			model.Late, []string{"disconnect on r -- handler"}, []string{"other", "source -- r"},
		},
		"a change that is still in force": {
			lateInterrupt + "changes: [{at: 100us, device: r, set: {watchdog: 1ms}}, {at: 200us, device: r, set: {support: ignore}}, {at: 300us, device: other, set: {power: off}}]",
			model.Late, []string{"has its support changed"}, []string{"watchdog", "other"},
		},
		"a power cycle": {`
network: {generate: {shape: star, size: 2}}
timing: {handler_delay: 200us}
interrupts: [{id: 4, source: n0, handler: n1, at: [100us, 250us]}]
changes: [{at: 120us, device: n0, set: {power: off}}, {at: 150us, device: n0, set: {power: on}}]`,
			model.FalseAck, []string{"n0  is switched off", "n0  is switched on"}, nil,
		},
		"a register write": {`
network: {routers: [{name: r0, delay: 5us}, r1, r2], nodes: [n0], links: [r0 -- r2, r0 -- r1, r1 -- r2, n0 -- r1]}
interrupts: [{id: 3, source: n0, at: 800us}]
traffic:
- {from: n0, to: r2, at: 100us, rmap: write, memory_address: 268, data: "00 00 13 88"}
- {from: n0, to: r2, at: 200us, rmap: write, memory_address: 272, data: "00 00 13 88"}`,
			model.DuplicateForward, []string{"r2  has its timeout of 3 set to 5us by RMAP"}, []string{"timeout of 4"},
		},
		"a changed route": {`
network: {routers: [r], nodes: [a, {name: b, address: 40}], links: [a -- r, r -- b]}
traffic: [{from: a, to: b, size: 4, at: 800us}]
changes: [{at: 100us, device: r, set: {routes: {40: []}}}]`,
			model.PacketLost, []string{"r  has its routes changed"}, nil,
		},
		"a code that is taken for a packet": {`
signalling: virtual
network: {generate: {shape: star, size: 2}}
interrupts: [{id: 1, source: n0, handler: n1, at: 200us}]
changes: [{at: 100us, device: n1, set: {support: ignore}}]`,
			model.PacketMisrouted, []string{"a code from n0", "n1  has its support changed", "n1 knows nothing of interrupts"}, []string{"copy of a packet"},
		},
	} {
		t.Run(name, c.hold)
	}
}

func TestStepsAreInOrderOfTimeAndEachNamesItsEvent(t *testing.T) {
	var texts []string
	for _, b := range scenarios.Builtins() {
		if strings.HasPrefix(b.Name, "hazard-") || b.Name == "deadlock-ring" {
			texts = append(texts, hazardText(t, b.Name))
		}
	}
	for seed := range uint64(30) {
		texts = append(texts, nettest.Scenario(seed))
	}
	named := 0
	for _, text := range texts {
		o := play(t, "%s", text)
		for _, v := range o.Violations {
			if !slices.IsSortedFunc(v.Found.Story, func(a, b check.Step) int { return cmp.Compare(a.At, b.At) }) {
				t.Errorf("the steps go back in time:\n%s", v.Explanation)
			}
			for _, step := range v.Found.Story {
				if step.Kind == 0 {
					continue
				}
				if named++; !slices.ContainsFunc(o.events, func(e spw.Event) bool { return step.Tells(&e) }) {
					t.Errorf("no event is that of %+v in:\n%s", step, v.Explanation)
				}
			}
		}
	}
	if named < 100 {
		t.Errorf("only %d steps name an event", named)
	}
}
