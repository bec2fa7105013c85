package conformance

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

const coldSpare = `
duration: 1ms
network:
  routers: [main, {name: spare, power: off}]
  nodes: [a, b]
  links: [a -- main, main -- b, a -- spare, spare -- b]
interrupts: [{id: 5, source: a, handler: b, at: [300us, 900us]}]
traffic: [{name: status, from: b, to: a, rmap: read, size: 4, every: 100us, timeout: 20us, %s}]
changes: [{device: spare, set: {power: on}, %s}]
faults: [%s]`

func TestAReactionIsMadeOnceAfterItsConditionFirstHolds(t *testing.T) {
	const us, never = spw.Microsecond, spw.Never
	leavesRun := func(o *outcome) spw.Time { return between(o.at("", spw.LinkErrorDetected), 200, 1000)[0].At }
	delivery := func(o *outcome) spw.Time { return o.at("b", spw.InterruptDelivered)[0].At }
	secondReply := func(o *outcome) spw.Time { return o.at("b", spw.ReplyReceived)[1].At }
	cut := func(keys string) string { return "{kind: disconnect, link: a -- main, " + keys + "}" }
	for _, c := range []struct {
		flow, change, faults string
		from                 func(*outcome) spw.Time // nil for time 0
		later                spw.Time
	}{
		{"", "when: {link: a -- main, down_for: 100us}, after: 30us", cut("at: 250us"), leavesRun, 130 * us},
		{"", "when: {link: main -- a}", cut("at: 250us, for: 5us") + ", " + cut("at: 450us"), leavesRun, spw.Picosecond},
		{"", "when: {link: a -- main, down_for: 10us}, after: 200us", cut("at: 250us, for: 5us"), leavesRun, 210 * us}, // it holds, though the link comes back
		{"", "when: {link: a -- main, down_for: 100us}", cut("at: 250us, for: 40us") + ", " + cut("at: 450us, for: 40us"), nil, never},
		{"", "when: {link: a -- main}", cut("at: 0"), nil, never}, // it has not been in Run
		{"", "when: {link: a -- main}, after: 750us", cut("at: 250us"), nil, never},
		{"", "when: {link: a -- main, down_for: 50us}", "{kind: fail, device: main, at: 250us}", nil, 300*us + spw.Picosecond},
		{"", "when: {link: a -- main}", "{kind: hang, device: main, at: 250us}", nil, never},
		{"", "when: {interrupt: 5}, after: 7us", "", delivery, 7 * us},
		{"", "when: {interrupt: 5}", "{kind: hang, device: b, at: 250us}", nil, never},
		{"", "when: {flow: status}", "", nil, never},
		// The commands of 300, 400 and 500 us each time out after 20 us, or twice that with a retry.
		{"", "when: {flow: status, failures: 3}, after: 1us", "{kind: hang, device: a, at: 250us}", nil, 521 * us},
		{"retries: 1", "when: {flow: status, failures: 2}, after: 1us", "{kind: hang, device: a, at: 250us}", nil, 441 * us},
		{"memory_address: 0x7fffffff", "when: {flow: status, failures: 2}, after: 1us", "", secondReply, us},
	} {
		o := play(t, coldSpare, c.flow, c.change, c.faults)
		var got, want []spw.Time
		for _, e := range o.at("spare", spw.Reconfigured) {
			got = append(got, e.At)
		}
		if c.from != nil {
			want = append(want, c.from(o)+c.later)
		} else if c.later != never {
			want = append(want, c.later)
		}
		if made := o.Reactions[0].Made; (made == nil) != (want == nil) || made != nil && *made != want[0].Nanoseconds() {
			t.Errorf("%s: the result has %+v, and not %v", c.change, o.Reactions[0], want)
		}
		if warned := strings.Contains(fmt.Sprint(o.Warnings), "was never made"); warned != (want == nil) || o.Verdict != result.Pass {
			t.Errorf("%s: %s, with the warnings %q", c.change, o.Verdict, o.Warnings)
		}
		if !slices.Equal(got, want) || len(o.Violations) > 0 {
			t.Errorf("%s with %s: made at %v, not %v; %+v", c.change, c.faults, got, want, o.Violations)
		}
	}
}

// The timed change comes first in the list, but second in the run.
func TestAChangeKeepsWhatAnEarlierReactionSet(t *testing.T) {
	o := play(t, `
duration: 1ms
network: {routers: [{name: r, power: off}], nodes: [a, b], links: [a -- b, a -- r]}
interrupts: [{id: 5, source: a, handler: b, at: 100us}]
changes:
  - {at: 500us, device: r, set: {watchdog: 1ms}}
  - {when: {interrupt: 5}, device: r, set: {power: on}}`).mustPass()
	if l := o.Links[1]; l.State != "Run" || l.Restarts != 0 {
		t.Errorf("%+v", l)
	}
}

func TestAStoryNamesAReaction(t *testing.T) {
	o := play(t, `
duration: 1ms
network: {routers: [r], nodes: [a, b], links: [a -- r, r -- b]}
interrupts: [{id: 5, source: a, handler: b, at: [100us, 800us]}]
changes: [{when: {interrupt: 5}, after: 100us, device: r, set: {ports: {2: {send_interrupts: false}}}}]
expect: {interrupts: [{id: 5, max_lost: 0}]}`)
	if len(o.Violations) != 1 || !strings.Contains(o.Violations[0].Explanation, "has its ports changed, in reaction to interrupt 5 at b") {
		t.Errorf("%+v", o.Violations)
	}
}

func TestAReactionIsMadeOnTheFreeEngine(t *testing.T) {
	for _, when := range []string{"link: a -- main", "interrupt: 5", "flow: status"} {
		sc := nettest.Load(t, coldSpare, "", "when: {"+when+"}", "{kind: hang, device: a, at: 150us, for: 100us}, {kind: fail, device: main, at: 350us}")
		o := playWith(t, sc, run.Options{Engine: actors.Free, Pace: actors.MaxPace}).mustPass()
		if made := o.at("spare", spw.Reconfigured); len(made) != 1 || o.Interrupts[0].Delivered != 2 {
			t.Errorf("%s: made %+v, with %+v", when, made, o.Interrupts[0])
		}
	}
}

func TestNoOutputEngineOrShortcutChangesARecovery(t *testing.T) {
	seeds := firstSeeds(10)
	if nettest.Thorough() {
		seeds = firstSeeds(600)
	}
	reached := map[any]bool{}
	for _, seed := range seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			text := nettest.Recovering(seed)
			sc := nettest.Load(t, "%s", text)
			if mustRepeatEveryWay(t, sc); t.Failed() {
				t.Log("\n" + text)
			}
			o := playUntil(t, sc, run.Options{}, sc.Duration)
			for _, e := range o.at("", spw.Reconfigured) {
				if when := sc.Changes[e.Reconfiguration()].When; when != nil {
					reached[when.Kind] = true
				}
			}
			for _, e := range o.at("", spw.FaultEnded) {
				reached[sc.Faults[e.Fault()].Kind] = true
			}
		})
	}
	for i, want := range []any{model.LinkDown, model.InterruptHandled, model.CommandsFailed, model.Fail, model.Hang} {
		if !reached[want] {
			t.Errorf("no scenario reached case %d (%v)", i, want)
		}
	}
}
