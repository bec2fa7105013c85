package conformance

import (
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/judge/check"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/analysis"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/protocol/packet"
	"github.com/spwemu/spwemu/internal/spw"
)

// mustBreakOnce gives the run's only violation, which must be of this rule and tell all of this.
func (o *outcome) mustBreakOnce(rule model.Rule, tells ...string) result.Violation {
	o.t.Helper()
	untold := func(s string) bool { return !strings.Contains(o.Violations[0].Explanation, s) }
	if len(o.Violations) != 1 || o.Violations[0].Rule != rule || o.Violations[0].Count != 1 || slices.ContainsFunc(tells, untold) {
		o.Print(o.t.Output())
		o.t.Fatalf("want one %s that tells %q", rule, tells)
	}
	return o.Violations[0]
}

func (o *outcome) foreseen(c analysis.Check) bool {
	return slices.ContainsFunc(analysis.Analyze(o.sc).Findings, func(f analysis.Finding) bool { return f.Check == c })
}

func TestBadRoutesAreBlamedAndForeseen(t *testing.T) {
	for _, c := range []struct {
		options string
		rule    model.Rule
		tells   string
	}{
		{"routes: {34: []}", model.PacketLost, "discarded by r1, which has no route for address 34"},
		{"routes: {34: {ports: 3, delete_header: true}}", model.PacketLost, "had no header left at r2"},
		{"ports: {3: {start: disabled}}, routes: {34: 3}", model.PacketLost, "link r1 -- r2, which never starts"},
		{"routes: {34: 1}", model.PacketMisrouted, "went to n1"},
		{"routes: {34: 2}", model.PacketMisrouted, "goes round a loop"},
	} {
		// The fault is off the packet's way, and so explains nothing.
		o := play(t, `
network: {generate: {shape: line, size: 4}, routers: [{name: r1, %s}]}
traffic: [{from: n0, to: n2, size: 2, at: 100us}]
faults: [{kind: parity_error, link: n3 -- r3, at: 100us}]`, c.options)
		if o.mustBreakOnce(c.rule, c.tells); !o.foreseen(analysis.UnreachableFlow) || o.Traffic[0].Lost != 1 {
			t.Errorf("%s: not foreseen, or not counted in %+v", c.options, o.Traffic[0])
		}
	}
}

func TestCopiesThatMeetAgainArriveTwice(t *testing.T) {
	play(t, twinLinks+`traffic: [{from: a, to: c, size: 4, at: 100us}]`, "34: {ports: [3, 4], mode: multicast}", "0").
		mustBreakOnce(model.PacketMisrouted, "arrived twice")
}

func TestTwoFlipsInOneCharacterCorruptAPacket(t *testing.T) {
	o := play(t, `
network: {generate: {shape: line, size: 2}}
traffic: [{from: n0, to: n1, size: 20, count: 2}]
faults: [{kind: bit_flip, link: r0 -> r1, when: {code: data, nth: 9}, bits: [4, 5]}]`)
	if o.mustBreakOnce(model.PacketCorrupted, "wrong cargo"); o.Traffic[0].Errored != 1 || o.Traffic[0].Received != 1 {
		t.Errorf("%+v", o.Traffic[0])
	}
}

// No router here reorders or drops a packet without cause, so the checker is
// shown the events of one that does.
func TestCheckerSeesWhatAWrongRouterWouldDo(t *testing.T) {
	o := play(t, `
network: {generate: {shape: line, size: 4}}
traffic: [{from: n0, to: n2, size: 1, count: 2}]
faults: [{kind: parity_error, link: n3 -- r3, at: 100us}, {kind: parity_error, link: r0 -- r1, at: 30us}]`).mustPass()
	arrived := o.at("n2", spw.PacketReceived)
	first, second := slices.Index(o.events, arrived[0]), slices.Index(o.events, arrived[1])
	for _, c := range []struct {
		rule  model.Rule
		tells string
		edit  func(e []spw.Event)
	}{
		{model.PacketReordered, "after a later one", func(e []spw.Event) {
			e[first], e[second] = e[second], e[first]
			e[first].At, e[second].At = e[second].At, e[first].At
		}},
		{model.PacketLost, "never arrived", func(e []spw.Event) { e[first].Kind = spw.HeaderBlocked }},
		{model.PacketLost, "ended in EEP", func(e []spw.Event) { e[first].Detail = uint8(spw.EEP) }},
	} {
		events, checker := slices.Clone(o.events), check.New(o.sc, timing.NewPlan(o.sc))
		c.edit(events)
		checker.Observe(events)
		checker.Finish(2 * spw.Millisecond)
		if got := checker.Violations(); len(got) != 1 || got[0].Rule != c.rule || !strings.Contains(got[0].Headline, c.tells) {
			t.Errorf("want %s, %s: %+v", c.rule, c.tells, got)
		}
	}
}

const clockwise = `
network:
  routers: [r0, r1, r2, r3]
  router_defaults: {%s}
  nodes: [n0, n1, n2, n3]
  links: [n0 -- r0, n1 -- r1, n2 -- r2, n3 -- r3, r0.2 -- r1.3, r1.2 -- r2.3, r2.2 -- r3.3, r3.2 -- r0.3]
traffic:
- {from: n0, to: n2, size: 1KiB, at: 100us, %[2]s}
- {from: n1, to: n3, size: 1KiB, at: 100us, %[2]s}
- {from: n2, to: n0, size: 1KiB, at: 100us, %[2]s}
- {from: n3, to: n1, size: 1KiB, at: 100us, %[2]s}`

func TestCyclicRoutesDeadlockAsForeseen(t *testing.T) {
	o := play(t, clockwise, "", "path: [2, 2, 1]")
	v := o.mustBreakOnce(model.Deadlock, "round 4 wires",
		"from n0 to n2 on r0 -> r1, where it waits for r1 -> r2", "from n1 to n3 on r1 -> r2, where it waits for r2 -> r3",
		"from n2 to n0 on r2 -> r3, where it waits for r3 -> r0", "from n3 to n1 on r3 -> r0, where it waits for r0 -> r1")
	if v.At < 100_000 || v.At > 101_000 || !o.foreseen(analysis.DependencyCycle) {
		t.Errorf("it is dated %v ns, or not foreseen", v.At)
	}
	if o = play(t, clockwise, "", "").mustPass(); o.foreseen(analysis.DependencyCycle) {
		t.Error("a deadlock is foreseen with default routes")
	}
	if o = play(t, clockwise, "watchdog: 50us", "path: [2, 2, 1]").mustPass(); len(o.at("", spw.PacketDiscarded)) == 0 {
		t.Error("no watchdog broke the cycle")
	}
}

func TestStalledNodeIsADeadlockWithItsChain(t *testing.T) {
	o := play(t, `
network: {generate: {shape: line, size: 3}}
traffic: [{from: n1, to: n2, size: 1KiB, at: 100us}, {from: n0, to: n2, size: 1KiB, at: 110us}]
faults: [{kind: stall, device: n2, at: 120us}]`)
	v := o.mustBreakOnce(model.Deadlock, "n2, which is stalled", "stops reading",
		"from n0 to n2 on r0 -> r1, where it waits for r1 -> r2", "on r2 -> n2, where it is not read")
	if v.At != 120_000 || o.Traffic[0].Stuck != 1 || o.Traffic[1].Stuck != 1 {
		t.Errorf("at %v ns: %+v", v.At, o.Traffic)
	}
}

func TestCrossedMulticastsDeadlockAsForeseen(t *testing.T) {
	const crossed = `
network:
  routers:
  - {name: r1, routes: {200: {ports: [2, 3], mode: multicast}, 201: 2}}
  - {name: r2, routes: {201: {ports: [2, 3], mode: multicast}, 200: 2}}
  nodes: [a, b, c, d]
  links: [a -- r1, c -- r1, b -- r2, d -- r2, r1 -- r2]
traffic:
- {from: a, to: c, address: 200, size: 1KiB, at: 100us}
- {from: b, to: d, address: %d, size: 1KiB, at: 100us}`
	o := play(t, crossed, 201)
	if o.mustBreakOnce(model.Deadlock, "on r1 -> r2, where it waits for r2 -> d", "on r2 -> r1, where it waits for r1 -> c"); !o.foreseen(analysis.DependencyCycle) {
		t.Error("it is not foreseen")
	}
	if o = play(t, crossed, 35).mustPass(); o.foreseen(analysis.DependencyCycle) {
		t.Error("a deadlock is foreseen with one multicast")
	}
}

// A link needs room for an FCT to start.
func TestStalledNodeKeepsItsLinkFromRestarting(t *testing.T) {
	const choked = `
network: {generate: {shape: star, size: 2}}
traffic: [{from: n0, to: n1, size: 62, at: [100us, 300us]}]
faults: [{kind: stall, device: n1, at: 50us, %s}, {kind: disconnect, link: n1 -- r0, at: 200us, for: 5us}]`
	play(t, choked, "").mustBreakOnce(model.Deadlock, "n1, which is stalled", "cannot restart n1 -- r0")
	if o := play(t, choked, "for: 500us").mustPass(); o.Traffic[0].Received != 2 {
		t.Errorf("%+v", o.Traffic[0])
	}
}

// Commands pile up while both targets are busy sending. Then each one's replies
// need the wire that the other's commands hold.
func TestTargetsThatOweTooManyRepliesDeadlockAsForeseen(t *testing.T) {
	swamp := func(flows int) *outcome {
		return play(t, `
network: {routers: [r1, r2], nodes: [a, b, c, d], links: [a -- r1, d -- r1, b -- r2, c -- r2, r1 -- r2]}
traffic:
- {from: a, to: d, size: 4KiB, at: 50us}
- {from: b, to: c, size: 4KiB, at: 50us}
%s`, strings.Repeat("- {from: c, to: a, rmap: read, size: 300, at: 100us}\n- {from: d, to: b, rmap: read, size: 300, at: 100us}\n", flows))
	}
	if swamp(packet.MaxReplies-1).mustPass().foreseen(analysis.DependencyCycle) || !swamp(packet.MaxReplies).foreseen(analysis.DependencyCycle) {
		t.Error("the analyser and the targets differ on how many replies are held")
	}
	swamp(2*packet.MaxReplies).mustBreakOnce(model.Deadlock, "waits for RMAP replies to leave by a -> r1", "waits for RMAP replies to leave by b -> r2")
}
