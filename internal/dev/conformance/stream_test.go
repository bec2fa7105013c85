package conformance

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// withLongPackets is a random scenario with room for runs of data: long packets,
// which often go both ways, and few codes between them.
func withLongPackets(t *testing.T, draw func(seed uint64) string, seed uint64) *model.Scenario {
	sc, r := nettest.Load(t, "%s", draw(seed)), rand.New(rand.NewPCG(seed, 1))
	sc.Duration *= 2
	for _, in := range sc.Interrupts {
		for i := range in.Sources {
			in.Sources[i].Schedule.Count = 3
		}
	}
	if sc.TimeCodes != nil {
		sc.TimeCodes.Schedule.Count = 3
	}
	for i, flow := range slices.Clone(sc.Traffic) {
		if flow.RMAP != nil && (flow.RMAP.Operation == config.ReadModifyWrite || flow.RMAP.Data != nil) {
			continue
		}
		sc.Traffic[i].Size = spw.Size(20 + r.IntN(900))
		if flow.RMAP == nil && r.IntN(2) == 0 {
			back := config.Schedule{ASAP: true, Start: spw.Time(r.IntN(50)) * spw.Microsecond}
			sc.Traffic = append(sc.Traffic, model.Flow{From: flow.To, To: flow.From, Size: spw.Size(r.IntN(700)), Schedule: back})
		}
	}
	return sc
}

func TestStreamedRunsRepeatEveryCharacterAlone(t *testing.T) {
	scenarios := uint64(25)
	if nettest.Thorough() {
		scenarios = 3000
	}
	for seed := range scenarios {
		alone := run.Options{Slow: port.Slow{EveryChar: true}}
		playWith(t, withLongPackets(t, nettest.Scenario, seed), run.Options{}).mustRepeat("every character alone", alone)
		unsound := withLongPackets(t, nettest.Unsound, seed)
		end := 2 * unsound.Duration
		playUntil(t, unsound, run.Options{}, end).mustEqual("unsound, every character alone", playUntil(t, unsound, alone, end))
		if t.Failed() {
			t.Fatalf("seed %d", seed)
		}
	}
}

// A batch is so many steps or one streamed run, so fewer batches mean fewer steps.
func TestLongPacketsAreStreamed(t *testing.T) {
	sc := nettest.Load(t, `{network: {generate: {shape: line, size: 3}}, duration: 5ms,
traffic: [{from: n0, to: n2, size: 16KiB, every: asap}, {from: n2, to: n0, size: 9KiB, every: asap}]}`)
	batches := func(slow port.Slow) (n int) {
		playWith(t, sc, run.Options{Slow: slow, Progress: func(spw.Time) { n++ }}).mustPass()
		return n
	}
	if streamed, alone := batches(port.Slow{}), batches(port.Slow{EveryChar: true}); 4*streamed > alone {
		t.Errorf("%d batches streamed, and %d with every character alone", streamed, alone)
	}
}
