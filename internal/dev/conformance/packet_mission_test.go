package conformance

import (
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/scenarios"
)

func TestMissionsCarryTheirTraffic(t *testing.T) {
	// A cut link costs at most the packet on each of its wires.
	for name, mayLose := range map[string]int64{"plato": 0, "bepicolombo-mpo": 2, "arase-ring": 0} {
		document, err := scenarios.Open(name, nil)
		if err != nil {
			t.Fatal(err)
		}
		sc, err := document.Resolve()
		if err != nil {
			t.Fatal(err)
		}
		o := playWith(t, sc, run.Options{}).mustPass()
		for _, f := range o.Traffic {
			if mayLose -= f.Sent - f.Received; f.Bytes == 0 || mayLose < 0 || f.RMAP != nil && f.RMAP.Replies != f.Sent {
				t.Errorf("%s: %+v", name, f)
			}
		}
		if len(o.Warnings) > 0 || !strings.HasPrefix(document.Description, "Inspired by") {
			t.Errorf("%s: %q warns of %q", name, document.Description, o.Warnings)
		}
	}
}
