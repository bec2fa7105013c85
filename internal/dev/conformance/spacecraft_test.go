package conformance

import (
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

// singlePoints loses each router and link in turn, in place of the scenario's own
// faults, and names those that the scenario does not survive.
func singlePoints(t *testing.T, text string, at spw.Time) (names []string) {
	t.Helper()
	sc := nettest.Load(t, "%s", text)
	var losses []model.Fault
	for d := range sc.Devices {
		if sc.Devices[d].Router {
			losses = append(losses, model.Fault{Kind: model.Fail, At: at, Device: spw.DeviceID(d)})
		}
	}
	for _, l := range sc.Links {
		losses = append(losses, model.Fault{Kind: model.Disconnect, At: at, Wires: l.Ends[:]})
	}
	for _, loss := range losses {
		if sc.Faults = []model.Fault{loss}; playWith(t, sc, run.Options{}).Verdict != result.Pass {
			names = append(names, sc.FaultPlace(&loss))
		}
	}
	return names
}

func TestTheDualRedundantSpacecraftSurvivesAnyOneRouterOrLink(t *testing.T) {
	text := hazardText(t, "dual-redundant")
	for _, at := range []spw.Time{2500 * spw.Microsecond, 4110 * spw.Microsecond} { // between packets, and inside some
		if points := singlePoints(t, text, at); len(points) > 0 {
			t.Errorf("at %s it does not survive %q", at, points)
		}
	}
	for strap, want := range map[string][]string{
		"camera.2 -- spare.3": {"main", "camera -- main"},
		"memory.2 -- spare.2": {"main", "memory -- main"},
	} {
		if got := singlePoints(t, strings.Replace(text, "    - "+strap+"\n", "", 1), 2500*spw.Microsecond); !slices.Equal(got, want) {
			t.Errorf("without %s the single points are %q, not %q", strap, got, want)
		}
	}
}
