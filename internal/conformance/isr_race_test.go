package conformance

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// In a torus, copies of each code reach most routers by two ports at once.
const racingTorus = `
duration: 200us
network: {generate: {shape: torus, size: 4x4}, router_defaults: {quirks: [QUIRK]}}
interrupts: [{id: 0-7, source: n0, handler: n10, every: asap, start: 30us}]
`

// TestNonAtomicISRDrawsARaceReport runs the real command, built with the race
// detector, on the free engine (Report 3.1.4).
func TestNonAtomicISRDrawsARaceReport(t *testing.T) {
	if os.Getenv("SPWEMU_CI") != "1" {
		if cgo, _ := exec.CommandContext(t.Context(), "go", "env", "CGO_ENABLED").Output(); strings.TrimSpace(string(cgo)) != "1" {
			t.Skip("the race detector needs the go command and a C compiler")
		}
	}
	command := filepath.Join(t.TempDir(), "spwemu")
	if out, err := exec.CommandContext(t.Context(), "go", "build", "-race", "-buildvcs=false", "-o", command, "../../cmd/spwemu").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	load := func(quirk string) (string, error) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		cmd := exec.CommandContext(ctx, command, "run", "--engine", "free", "--pace", "max", "-")
		cmd.Stdin = strings.NewReader(strings.Replace(racingTorus, "QUIRK", quirk, 1))
		cmd.Env = append(os.Environ(), "GORACE=halt_on_error=1 atexit_sleep_ms=0")
		out, err := cmd.CombinedOutput()
		return string(out), err
	}

	report, err := load("non_atomic_isr")
	if err == nil || !strings.Contains(report, "WARNING: DATA RACE") || !strings.Contains(report, "isr.(*Register).checkThenSet") {
		t.Fatalf("with the quirk, the detector reported no race on the ISR (%v):\n%s", err, report)
	}
	t.Logf("with non_atomic_isr:\n%s", report)

	clean, err := load("")
	if err != nil || strings.Contains(clean, "DATA RACE") || !strings.Contains(clean, "PASS") {
		t.Fatalf("without the quirk, the same load is not clean (%v):\n%s", err, clean)
	}
	t.Logf("without it:\n%s", clean)
}
