package conformance

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/result"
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

// The same for the generators that know failover, hangs, reactions, slow hosts, flight
// routers and Rev.1. The actors engine gives streams up less readily.
func TestStreamedRunsWithEquipmentRepeatEveryCharacterAlone(t *testing.T) {
	scenarios := uint64(4)
	if nettest.Thorough() {
		scenarios = 500
	}
	for seed := range scenarios {
		for i, draw := range []func(uint64) string{nettest.Equipped, nettest.Recovering, nettest.Flight, nettest.Revised, nettest.Scenario} {
			sc := withLongPackets(t, draw, seed)
			alone := playUntil(t, sc, run.Options{Slow: port.Slow{EveryChar: true}}, sc.Duration)
			if alone.mustEqual("streamed", playUntil(t, sc, run.Options{Engine: actors.Actors}, sc.Duration)); t.Failed() {
				t.Fatalf("generator %d, seed %d", i, seed)
			}
		}
	}
}

// streamedWork is what streams do in the duration of a run.
func streamedWork(t *testing.T, sc *model.Scenario, o run.Options) (work port.StreamWork) {
	t.Helper()
	o.Pace = actors.MaxPace
	o.Drive = func(clock *actors.Clock, _ result.Evidence) error {
		err := clock.RunTo(t.Context(), sc.Duration)
		work = clock.Engine.Network().Streamed()
		return err
	}
	playWith(t, sc, o).mustPass()
	return work
}

func TestPacketsAreStreamedFromHeaderToEndMarker(t *testing.T) {
	const line = "duration: 5ms\nnetwork: {routers: [a, b, c], nodes: [x, y], links: [%s, a -- b, b -- c, c -- y]}\ntraffic: %s"
	for _, c := range []struct {
		name, first, traffic string
		packets, bytes       int
		steady               bool
	}{
		{"short", "x -- a", "{from: x, to: y, size: 24, start: 100us, every: 100us}", 49, 24, false},
		{"RMAP", "x -- a", "{from: x, to: y, rmap: write, size: 500, start: 100us, every: 500us}", 10, 500, true},
		{"slow to fast", "{between: [x, a], rate: 10Mbit/s}", "{from: x, to: y, size: 1000, at: 100us}", 1, 1000, true},
		{"fast to slow", "{between: [x, a], rate: 10Mbit/s}", "{from: y, to: x, size: 3000, at: 100us}", 1, 3000, true},
		{"both ways", "x -- a", "[{from: x, to: y, size: 16KiB, at: 100us}, {from: y, to: x, size: 16KiB, at: 100us}]", 2, 16384, true},
	} {
		t.Run(c.name, func(t *testing.T) {
			sc := nettest.Load(t, line, c.first, c.traffic)
			const wires = 4
			all := c.packets * c.bytes
			for _, engine := range []actors.Kind{actors.Inline, actors.Actors} {
				work := streamedWork(t, sc, run.Options{Engine: engine})
				if 3*work.Symbols < 2*wires*all || c.steady && 2*work.Repeated < wires*all {
					t.Errorf("of %d bytes, %s has streamed %+v", all, engine, work)
				}
				if work.Steps > (3*wires+c.bytes/100)*2*c.packets {
					t.Errorf("of %d packets, %s has streamed %+v", c.packets, engine, work)
				}
			}
			alone := run.Options{Slow: port.Slow{EveryChar: true}}
			if work := streamedWork(t, sc, alone); work != (port.StreamWork{}) {
				t.Errorf("the twin has streamed %+v", work)
			}
			playWith(t, sc, run.Options{}).mustRepeat("every character alone", alone)
		})
	}
}

// Each case has two flows on one line of routers: against each other, one behind the
// other into one output, or commands whose replies queue up.
func TestAPacketCostsStepsByItsHopsAndNotByItsBytes(t *testing.T) {
	const line = `
duration: 4ms
network: {rate: 100Mbit/s, routers: [a, b, c], nodes: [x, y, z], links: [x -- a, a -- b, {between: [b, c], rate: 50Mbit/s}, c -- y, z -- b]}
traffic:
  - {%s, size: %d, start: 100us, every: 500us}
  - {%s, size: %[2]d, start: 101us, every: 500us}`
	for _, flows := range [][2]string{
		{"from: x, to: y", "from: y, to: x"},
		{"from: x, to: y", "from: z, to: y"},
		{"from: y, to: x, rmap: read", "from: y, to: z, rmap: read"},
	} {
		steps := func(size int) int {
			sc := nettest.Load(t, line, flows[0], size, flows[1])
			playWith(t, sc, run.Options{}).mustRepeat("every character alone", run.Options{Slow: port.Slow{EveryChar: true}})
			work := streamedWork(t, sc, run.Options{})
			if packets, wires := 16, 3; work.Symbols < packets*wires*size {
				t.Errorf("%q of %d bytes: only %d symbols were streamed", flows, size, work.Symbols)
			}
			return work.Steps
		}
		if short, long := steps(200), steps(800); long > short+short/4 {
			t.Errorf("%q: %d steps for packets of 200 bytes, and %d for those of 800", flows, short, long)
		}
	}
}

// A router sends this packet back by the link that it came on, so the room for it is
// made by the very wire that carries its FCTs.
func TestAPacketThatTurnsBackIsStreamedExactly(t *testing.T) {
	for _, drain := range []string{"", ", drain: 30Mbit/s"} {
		sc := nettest.Load(t, `
duration: 1ms
network: {rate: 70Mbit/s, routers: [r], nodes: [{name: x%s}, y], links: [x -- r.1, y -- r.2]}
traffic: [{from: x, to: y, path: [1], size: 900, start: 50us, every: 200us}]`, drain)
		alone := playUntil(t, sc, run.Options{Slow: port.Slow{EveryChar: true}}, sc.Duration)
		alone.mustEqual("streamed", playUntil(t, sc, run.Options{}, sc.Duration))
	}
}
