package narrate

import (
	"testing"

	"github.com/spwemu/spwemu/internal/model"
)

func TestEveryFaultOfADeviceHasWords(t *testing.T) {
	for _, kind := range model.FaultKinds() {
		if kind.OnWire() {
			continue
		}
		f := &model.Fault{Kind: kind}
		begins, ends := ofFault(&model.Scenario{}, f, false), ofFault(&model.Scenario{}, f, true)
		if begins == "" || begins == ends || kind.Lasts() && ends == "" {
			t.Errorf("%s begins with %q and ends with %q", kind, begins, ends)
		}
	}
}
