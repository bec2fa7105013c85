package actors_test

import (
	"errors"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/run"
)

func TestAPanicInAMachineEndsTheRunAsACrash(t *testing.T) {
	for _, kind := range everyEngine {
		r, err := run.Run(t.Context(), nettest.Crashing(t), run.Options{Engine: kind})
		var crash *actors.Crash
		if !errors.As(err, &crash) || r != nil {
			t.Fatalf("%s: got %v and %v", kind, r, err)
		}
		if !strings.Contains(crash.Reason, "out of range") || !strings.Contains(crash.Stack, "faults.") {
			t.Errorf("%s: the cause is missing from %v", kind, crash)
		}
		if kind != actors.Inline && !strings.HasPrefix(crash.Who, "port 1 of ") {
			t.Errorf("%s: %s is blamed", kind, crash.Who)
		}
		goleak.VerifyNone(t)
	}
}
