package run_test

import (
	"os"
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

// mustRun also returns how far the clock went.
func mustRun(t *testing.T, scenario string) (r *result.Result, end spw.Time) {
	t.Helper()
	r, err := run.Run(t.Context(), nettest.Load(t, "%s", scenario), run.Options{Progress: func(now spw.Time) { end = now }})
	if err != nil {
		t.Fatal(err)
	}
	return r, end
}

func broke(r *result.Result, rule model.Rule) bool {
	return slices.ContainsFunc(r.Violations, func(v result.Violation) bool { return v.Rule == rule })
}

// In each, a packet that will never arrive keeps the run waiting while another circles.
func TestARunDoesNotWaitForPacketsThatCircle(t *testing.T) {
	const lostForGood = `
traffic: [{from: a, to: b, size: 8, at: 100us}, {from: c, to: d, size: 8, at: 200us}]
faults: [{kind: disconnect, link: c -- d, at: 150us}]`
	for name, scenario := range map[string]string{
		"with a watchdog": `
network:
  routers: [r0, {name: r1, watchdog: 20us, routes: {34: 3}}, r3, r4, r5]
  nodes: [n0, n1, n2]
  links: [r0.2 -- r3, r3 -- r4, r1.3 -- r5.2, r1.4 -- r3.4, n1 -- r1.5, n2 -- r1.6]
traffic: [{from: n1, to: n2, size: 56, every: 30us}]
changes: [{at: 373us, device: r1, set: {power: off}}, {at: 387us, device: r1, set: {power: on}}]`,
		"alone": `
network:
  routers: [r0, {name: r1, routes: {33: 1}}]
  nodes: [a, b, c, d]
  links: [a -- r0, r0 -- r1, r1 -- b, c -- d]` + lostForGood,
		"and leaves a copy each time round": `
network:
  routers: [r0, {name: r1, routes: {33: {ports: [1, 2], mode: multicast}}}]
  nodes: [a, b, c, d]
  links: [a -- r0, r0 -- r1, r1 -- b, c -- d]` + lostForGood,
	} {
		if r, end := mustRun(t, scenario); end > 5*spw.Millisecond || !broke(r, model.PacketMisrouted) {
			t.Errorf("%s: a run of 1ms ends at %s, with %+v", name, end, r.Violations)
		}
	}
}

// Each needs 5 ms: 5000 bytes of 10 bits at 10 Mbit/s.
func TestARunWaitsForALongPacketWhileAnotherCircles(t *testing.T) {
	for _, flow := range []string{"size: 5000", "rmap: read, size: 5000"} {
		r, _ := mustRun(t, `
network:
  routers: [r0, {name: r1, routes: {33: 1}}]
  nodes: [a, b, c, d]
  links: [a -- r0, r0 -- r1, r1 -- b, {between: c -- d, rate: 10Mbit/s}]
traffic: [{from: a, to: b, size: 8, at: 100us}, {from: c, to: d, at: 990us, `+flow+`}]`)
		if len(r.Violations) != 1 || !broke(r, model.PacketMisrouted) || r.Traffic[1].Received != 1 || r.Emulated < 5.99e6 {
			t.Errorf("%s: after %g ns, %+v and %+v", flow, r.Emulated, r.Traffic[1], r.Violations)
		}
	}
}

// A link that is cut tries to start for as long as the run lasts, so its end is in
// the digest. These are the digests that stored results have.
func TestARunEndsWhereItsStoredDigestSays(t *testing.T) {
	const network = `
network:
  routers: [{name: r0, watchdog: 300us, routes: {40: {ports: [2, 3], mode: multicast}}}]
  nodes: [a, {name: b, address: 40}, {name: c, address: 40}, d]
  links: [a -- r0, b -- r0, c -- r0, d -- r0]
`
	const cut = "\nfaults:\n- {kind: disconnect, link: d -- r0, at: 50us}\n"
	for rest, want := range map[string]string{
		"traffic: [{from: a, to: b, size: 9000, at: 990us}]" + cut:                                                     "9206644143380439",
		"traffic: [{from: b, to: a, rmap: read, size: 9000, at: 990us}]" + cut:                                         "c2361f244545dfad",
		"traffic: [{from: b, to: a, size: 9000, at: 900us}]" + cut + "- {kind: stall, device: a, at: 950us, for: 4ms}": "24221f87e7bc6fed",
		"traffic: [{from: b, to: a, size: 64, every: 5us}]" + cut + "- {kind: reset, device: r0, at: 502us}":           "91a1f5268f333873",
	} {
		if r, _ := mustRun(t, network+rest); r.Digest != want {
			t.Errorf("%s\nhas the digest %s, not %s", rest, r.Digest, want)
		}
	}
}

func TestAPacketThatHasStoppedCirclingDoesNotCutARunShort(t *testing.T) {
	scenario, err := os.ReadFile("testdata/circles-then-jams.yaml")
	if err != nil {
		t.Fatal(err)
	}
	const stored = "1ca3177d2bf68fa4"
	if r, _ := mustRun(t, string(scenario)); r.Digest != stored || !broke(r, model.PacketMisrouted) {
		t.Errorf("the digest is %s, with %+v", r.Digest, r.Violations)
	}
}
