package scenarios

import (
	_ "embed"
	"testing"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

//go:embed testdata/spacecraft.yaml
var spacecraft string

func TestEquipmentAndStandards(t *testing.T) {
	d, s, err := load(spacecraft)
	if err != nil {
		t.Fatal(err)
	}
	checkRoundTrip(t, d, s)
	const ns = spw.Nanosecond
	var timers []config.LinkTimers
	for _, device := range s.Devices {
		timers = append(timers, device.Options.LinkTimers)
	}
	longest := config.LinkTimers{Reset: 7220 * ns, Wait: 14330 * ns, Disconnect: us}
	equal(t, "timers", timers, []config.LinkTimers{
		longest, {Reset: 6 * us, Wait: 11640 * ns, Disconnect: 727 * ns}, {Wait: 12 * us, Disconnect: 800 * ns}, {Drawn: true}, longest,
	})
	first, second, camera := s.Devices[0].Options, s.Devices[1].Options, s.Devices[3].Options
	equal(t, "standards", []config.Standard{first.Standard, second.Standard, camera.Standard}, []config.Standard{config.Rev1, config.Issue2008, config.Rev1})
	equal(t, "models", []config.RouterModel{first.Model, second.Model, camera.Model}, []config.RouterModel{config.GR740, config.Generic, config.Generic})
	equal(t, "equipment", []int64{int64(camera.Queue), int64(camera.Target.Delay), int64(s.Devices[4].Options.Drain)}, []int64{65536, 50e6, 500e3})
	equal(t, "science", s.Traffic[0], model.Flow{
		Name: "science", From: 3, To: 4, Size: 64, MaxSize: 4096, OnTimeCode: 1 | 1<<8 | 3<<62, Failover: true, Schedule: config.Schedule{Until: 900 * us},
	})
}

func TestEachFlowGetsTheTightestOfItsBounds(t *testing.T) {
	equal(t, "bounds", resolve(t, spacecraft).Expect, model.Expect{Only: true, Traffic: []model.FlowBounds{
		{Flow: 0, MaxLatency: ms, MaxRoundTrip: spw.Never, MaxLost: 0, MaxUnsent: 1, MaxFailed: -1, MinThroughput: 16e6},
		{Flow: 1, MaxLatency: 2 * ms, MaxRoundTrip: 400 * us, MaxLost: 3, MaxUnsent: 1, MaxFailed: 0},
		{Flow: 2, MaxLatency: 2 * ms, MaxRoundTrip: spw.Never, MaxLost: 3, MaxUnsent: 1, MaxFailed: 5},
	}})
}

func TestReactionsSetOnlyWhatTheyNameInAnyOrder(t *testing.T) {
	s := resolve(t, spacecraft)
	timed, unguard, route := &s.Changes[0], &s.Changes[1], &s.Changes[2]
	equal(t, "link", *unguard.When, model.Condition{Kind: model.LinkDown, DownFor: 100 * us})
	equal(t, "interrupt", *route.When, model.Condition{Kind: model.InterruptHandled, IDs: spw.Only(5), Handler: 2})
	equal(t, "flow", *s.Changes[3].When, model.Condition{Kind: model.CommandsFailed, Flows: []int{1, 2}, Failures: 3})

	start := &s.Devices[1].Options
	routed := route.Onto(start)
	equal(t, "the watchdog of a change not yet made", routed.Watchdog, 0)
	equal(t, "the guard", routed.Ports[2].RefuseInterrupts, spw.AllIDs)
	last := timed.Onto(unguard.Onto(routed))
	equal(t, "the last watchdog", last.Watchdog, 2*ms)
	equal(t, "the route", last.Routes[40].Ports, 1<<1)
	equal(t, "the mask without the guards", last.Ports, map[spw.PortNumber]config.Port{3: {RefuseInterrupts: spw.AllIDs}})
	equal(t, "the order of the list", route.Onto(unguard.Onto(timed.Onto(start))), &route.Options)
}
