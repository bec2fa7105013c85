package conformance

import (
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

func TestEquipmentBreaksNoRuleOfPackets(t *testing.T) {
	var sound []uint64
	for seed := range packetRuns(100, 3000) {
		sound = append(sound, 2*seed)
	}
	reached := map[string]bool{}
	forEquipped(t, sound, func(t *testing.T, sc *model.Scenario) {
		o := playWith(t, sc, run.Options{})
		if o.broke(model.EndlessLoop) {
			t.Skip("its codes may fill a link for good")
		}
		for _, v := range o.Violations {
			// A slow host can fill a buffer as its link restarts, which is the hazard run-without-fct.
			if !ranWithoutFCT(&v) && slices.Contains([]model.Rule{model.PacketLost, model.PacketCorrupted, model.PacketMisrouted, model.PacketReordered}, v.Rule) {
				o.Print(t.Output())
				t.Errorf("it breaks %s", v.Rule)
			}
		}
		retries := make([]int64, len(sc.Traffic))
		for _, e := range o.events {
			switch {
			case e.Kind == spw.PacketsDropped:
				reached["a drop"] = true
			case e.Kind == spw.CommandTimedOut && e.NotStarted():
				reached["a try that never starts"] = true
			case e.Kind == spw.PacketDue && e.IsRetry():
				reached["a retry"] = true
				retries[e.Flow()]++
			case e.Kind == spw.PacketSent && e.Flow() != spw.NoFlow && sc.Traffic[e.Flow()].Failover && e.Port > 1:
				reached["a spare port"] = true
			}
		}
		for i, row := range o.Traffic {
			if want, known := periodicTurns(sc, &sc.Traffic[i]); known && row.Sent-retries[i]+row.Dropped+row.Unsent != want {
				t.Errorf("%d packets of flow %d were due, with %d retries: %+v", want, i, retries[i], row)
			}
		}
	})
	if len(reached) < 4 {
		t.Errorf("the scenarios reach only %v", reached)
	}
}

// periodicTurns is how many packets are due of a flow that has a period and nothing else.
func periodicTurns(sc *model.Scenario, f *model.Flow) (turns int64, known bool) {
	s := &f.Schedule
	if s.Every == 0 || !f.OnInterrupt.Empty() {
		return 0, false
	}
	return int64((s.End(sc.Duration) - s.Start + s.Every - 1) / s.Every), true
}
