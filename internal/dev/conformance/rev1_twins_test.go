package conformance

import (
	"fmt"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
)

func TestNoOutputEngineOrShortcutChangesARunOfMixedStandards(t *testing.T) {
	seeds := uint64(6)
	if nettest.Thorough() {
		seeds = 600
	}
	for seed := range seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			text := nettest.Revised(seed)
			t.Cleanup(func() {
				if t.Failed() {
					t.Log("\n" + text)
				}
			})
			mustRepeatEveryWay(t, nettest.Load(t, "%s", text))
		})
	}
}
