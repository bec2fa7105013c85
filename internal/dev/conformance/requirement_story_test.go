package conformance

import (
	"os"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
)

// dualRedundant is a spacecraft that does not use its redundant side, up to the keys of expect.
func dualRedundant(t *testing.T) string {
	t.Helper()
	text, err := os.ReadFile("testdata/dual-redundant.yaml")
	if err != nil {
		t.Fatal(err)
	}
	return strings.NewReplacer("24ms", "60ms", "watchdog: 5ms", "watchdog: 1ms", ", failover: true", "").Replace(string(text)) + "expect:\n"
}

// Its watchdog spills a few packets even before the cut, and those must not hide it.
func TestCutOfTheMassMemoryIsNamed(t *testing.T) {
	o := play(t, "%s  traffic: [{from: janus, to: ssmm, max_lost: 0, min_throughput: 15Mbit/s}]\n%s",
		dualRedundant(t), "faults: [{kind: disconnect, link: ssmm -- rA, at: 40ms}]")
	o.tells(model.MaxLost, "loses link ssmm -- rA, after the disconnect on ssmm -- rA", "10 while link ssmm -- rA was down")
	o.tells(model.MinThroughput, "after the disconnect on ssmm -- rA")
}

func TestRefusalOfEveryCommandIsNamed(t *testing.T) {
	o := play(t, "%s  traffic: [{from: obc, max_failed: 0}]", strings.Replace(dualRedundant(t), "rmap: read,", "rmap: read, key: 7,", 1))
	o.tells(model.MaxFailed, "obc -> gala: 6 of 6 commands failed", "invalid_key: its key is 7, and the target's is 0")
}

const boundedStar = `
duration: 3ms
network:
  rate: 100Mbit/s
  routers: [r]
  nodes: [a, b, c]
  links: [a -- r, b -- r, {between: [r, c], rate: 10Mbit/s}]
traffic: [%s]
expect: {traffic: [{flow: f, %s}]}
faults: [%s]`

func TestStorySaysWhatAPacketWaitedFor(t *testing.T) {
	const f, bulk = "{name: f, from: a, to: c, size: 100, every: 1ms, start: 200us}", ", {name: bulk, from: b, to: c, size: 500, at: 100us}"
	for _, c := range []struct {
		traffic, faults string
		words           []string
	}{
		{f + bulk, "", []string{"as that output was held by bulk (b -> c)", "no faster than r -> c carries, at 10Mbit/s"}},
		{f, "{kind: disconnect, link: r -- c, at: 1100us, for: 400us}", []string{"loses link r -- c for", "after the disconnect on r -- c"}},
		{f, "{kind: stall, device: c, at: 1100us, for: 400us}", []string{"stops reading packets"}},
		{f, "{kind: disconnect, link: r -- c, at: 50us}", []string{"after the disconnect on r -- c"}},
	} {
		play(t, boundedStar, c.traffic, "max_latency: 200us", c.faults).tells(model.MaxLatency, c.words...)
	}
	play(t, boundedStar, f, "min_throughput: 0.5Mbit/s", "{kind: fail, device: r, at: 1ms}").tells(model.MinThroughput, "after the fail on r")
	play(t, boundedStar, f, "min_throughput: 0.5Mbit/s", "{kind: hang, device: r, at: 1ms}").tells(model.MinThroughput, "hangs")
	play(t, boundedStar, f, "max_unsent: 0", "{kind: fail, device: a, at: 1ms, for: 1ms}").tells(model.MaxUnsent, "after the fail on a", "no power")
}

// The first packet is still crossing the slow side when its source's link is cut,
// and the next leave by the fast one.
func TestOrderHoldsOnlyForEachPortOfAFailover(t *testing.T) {
	o := play(t, `
network:
  rate: 100Mbit/s
  routers: [slow, fast]
  nodes: [a, b]
  links: [a.1 -- slow, a.2 -- fast, {between: [slow, b], rate: 2Mbit/s}, fast -- b]
traffic: [{from: a, to: b, size: 16, every: 20us, start: 100us, count: 3, failover: true}]
faults: [{kind: disconnect, link: a -- slow, at: 110us}]
expect: {traffic: [{max_lost: 0}]}`)
	if f := o.Traffic[0]; o.Verdict != result.Pass || f.Received != 3 || f.Reordered != 1 {
		t.Errorf("%s", summaryOf(o))
	}
}

func TestStoryOfAWaitForTheSpareNamesTheLossOfTheMain(t *testing.T) {
	o := play(t, `duration: 2ms
network:
  routers: [main, {name: spare, power: off}]
  nodes: [cam, mem]
  links: [cam -- main, mem -- main, cam -- spare, mem -- spare]
traffic: [{from: cam, to: mem, size: 100, every: 200us, failover: true}]
faults: [{kind: fail, device: main, at: 1ms}]
changes: [{when: {link: cam -- main}, after: 500us, device: spare, set: {power: on}}]
expect: {traffic: [{max_latency: 300us}]}`)
	o.tells(model.MaxLatency, "loses link cam -- main, after the fail on main", "is switched on, in reaction to")
}
