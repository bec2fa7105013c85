//go:build unix

package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/campaign/folder"
)

func TestAnExplorationHasOneDigestThroughKillsAndWorkers(t *testing.T) {
	address, out := startTemporal(t), t.TempDir()
	explore := func(args ...string) *process {
		return startProcess(t, "spwemu", append([]string{"explore", "hazard-non-atomic-isr-cured", "--faults", "parity_error", "--json"}, args...)...)
	}
	worker := func() *process {
		p := startProcess(t, "spwemu", "worker", "--temporal", address, "--jobs", "2")
		awaitTruth(t, "a worker's first batch", func() bool { return strings.Contains(p.log(), "working on the explore") })
		return p
	}
	first := explore("--temporal", address, "--jobs", "1", "--out", out)
	victim := worker()
	awaitTruth(t, "some saved runs", func() bool {
		var stored struct {
			Campaign struct{ Part struct{ Runs int } }
		}
		text, _ := os.ReadFile(filepath.Join(out, folder.RecordName))
		return json.Unmarshal(text, &stored) == nil && stored.Campaign.Part.Runs > 0
	})
	victim.kill()
	first.kill()

	resumed := explore("--jobs", "3", "--out", out)
	got, want := resumed.summary(exitPass), explore("--jobs", "1").summary(exitPass)
	if got.Digest != want.Digest || got.Runs != want.Runs || !strings.Contains(resumed.log(), "resuming") {
		t.Errorf("%d runs have the digest %s, want %d with %s\n%s", got.Runs, got.Digest, want.Runs, want.Digest, resumed.log())
	}
}
