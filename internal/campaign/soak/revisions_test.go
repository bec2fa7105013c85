package soak

import (
	"fmt"
	"testing"

	"github.com/spwemu/spwemu/internal/campaign/soak/draw"
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/spw"
)

func TestSoundRev1AndMixedNetworksGiveNoFinding(t *testing.T) {
	networks, runs := uint64(12), int64(25)
	if nettest.Thorough() {
		networks, runs = 200, 500
	}
	for seed := range networks {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			text := nettest.SoundRevised(seed)
			s := conduct(t, open(t, text, "disconnect", "parity_error"), runs)
			if s.Verdict != result.Pass || s.Passed != runs || s.FaultsFired["disconnect"]+s.FaultsFired["parity_error"] < runs {
				s.Print(t.Output())
				t.Errorf("%d of %d runs passed:\n%s", s.Passed, runs, text)
			}
		})
	}
}

func TestTheSlowestTimerNoticesTheShortestOutage(t *testing.T) {
	if need := config.LongestTimers.Disconnect + 2*(2*spw.Mbps).BitTime(); draw.ShortestOutage < need {
		t.Errorf("the shortest outage is %s, and must be %s", draw.ShortestOutage, need)
	}
}
