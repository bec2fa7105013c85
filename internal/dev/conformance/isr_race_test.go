package conformance

import (
	"os"
	"os/exec"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/run"
)

// In a torus, copies of each code reach most routers by two ports at once.
const racingTorus = `
duration: 500us
network: {generate: {shape: torus, size: 4x4}, router_defaults: {quirks: [%s]}}
interrupts: [{id: 0-7, source: n0, handler: n10, every: asap, start: 30us}]
`

// TestNonAtomicISRDrawsARaceReport shows Report 3.1.4 as a true data race. A race
// fails the process that it is in, so the test runs its load in a copy of itself.
func TestNonAtomicISRDrawsARaceReport(t *testing.T) {
	const quirkOfChild = "SPWEMU_RACE_QUIRK"
	if quirk, isChild := os.LookupEnv(quirkOfChild); isChild {
		playWith(t, nettest.Load(t, racingTorus, quirk), run.Options{Engine: actors.Free, Pace: actors.MaxPace}).mustPass().Print(os.Stdout)
		return
	}
	if build, _ := debug.ReadBuildInfo(); !slices.Contains(build.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("this test needs the race detector: run make isr-race")
	}
	load := func(quirk string) (string, error) {
		child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), quirkOfChild+"="+quirk, "GORACE=halt_on_error=1 atexit_sleep_ms=0")
		out, err := child.CombinedOutput()
		return string(out), err
	}

	report, err := load("non_atomic_isr")
	if err == nil || !strings.Contains(report, "WARNING: DATA RACE") || !strings.Contains(report, "isr.(*Register).checkThenSet") {
		t.Fatalf("with the quirk, the detector reported no race on the ISR (%v):\n%s", err, report)
	}
	accesses, _, _ := strings.Cut(report, "\nGoroutine ")
	t.Logf("with non_atomic_isr:\n%s", accesses)

	clean, err := load("")
	if err != nil || strings.Contains(clean, "DATA RACE") || !strings.Contains(clean, "no violation") {
		t.Fatalf("without the quirk, the same load is not clean (%v):\n%s", err, clean)
	}
	t.Logf("without it:\n%s", clean)
}
