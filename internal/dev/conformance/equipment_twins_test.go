package conformance

import (
	"fmt"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/port"
)

func forEquipped(t *testing.T, seeds []uint64, test func(*testing.T, *model.Scenario)) {
	for _, seed := range seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			text := nettest.Equipped(seed)
			t.Cleanup(func() {
				if t.Failed() {
					t.Log("\n" + text)
				}
			})
			test(t, nettest.Load(t, "%s", text))
		})
	}
}

func TestNoOutputEngineOrShortcutChangesEquipment(t *testing.T) {
	forEquipped(t, firstSeeds(packetRuns(12, 600)), mustRepeatEveryWay)
}

func TestAttachedNodesDrainAsEveryCharacterAlone(t *testing.T) {
	for seed := range packetRuns(3, 200) {
		text := strings.ReplaceAll(attachedScenario(seed), "attach: 0", "attach: 0, drain: 15Mbit/s")
		if play(t, "%s", text).mustRepeat("every character alone", run.Options{Slow: port.Slow{EveryChar: true}}); t.Failed() {
			t.Fatalf("seed %d", seed)
		}
	}
}
