//go:build unix

package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/simtest"
	"github.com/spwemu/spwemu/internal/text"
)

// Copies of the interrupt come to r by two links at once.
const twoWays = `
duration: 60us
network: {rate: 10Mbit/s, routers: [q, r], nodes: [a, b], links: [a -- q, q -- r, q -- r, r -- b]}
timing: {router_timeout: 30us, node_timeout: 35us, handler_delay: 8us, source_gap: 8us}
interrupts: [{id: 3, source: a, handler: b, at: 30us}]
`

func playedRouter(t *testing.T, parameters ...string) string {
	t.Helper()
	return "r=" + simtest.Icarus.Example(t, append(parameters, "HOST=router", "PORTS=3", "TIMEOUT_NS=30000", "CLOCK_NS=50")...)
}

func withTwoWays(t *testing.T, args ...string) (code int, out, errOut string) {
	t.Helper()
	var stdout, stderr strings.Builder
	code = execute(t.Context(), rootCommand(), args, strings.NewReader(twoWays), &stdout, &stderr)
	return code, stdout.String(), stderr.String()
}

func TestSoakFindsAnISRThatIsNotAtomicAndSparesASoundOne(t *testing.T) {
	if code, out, errOut := withTwoWays(t, "soak", "-", "--runs", "4", "--sim", playedRouter(t), "--out", t.TempDir()); code != 0 {
		t.Errorf("the sound router: exit %d\n%s%s", code, out, errOut)
	}
	racy := playedRouter(t, "ISR_WRITE_NS=200")
	code, out, errOut := withTwoWays(t, "soak", "-", "--runs", "1", "--sim", racy, "--out", t.TempDir(), "--json")
	var r struct {
		Findings []struct{ Rule, Reproducer, Replay string }
	}
	if err := json.Unmarshal([]byte(out), &r); err != nil || code != exitFail || len(r.Findings) == 0 {
		t.Fatalf("exit %d, %v\n%s%s", code, err, out, errOut)
	}
	f := r.Findings[0]
	if f.Rule != "duplicate_forward" || !strings.HasSuffix(f.Replay, " --sim "+text.ShellWord(racy)) {
		t.Errorf("it found %+v", f)
	}
	if stored, err := os.ReadFile(f.Reproducer); err != nil || strings.Contains(string(stored), "vvp") {
		t.Errorf("the reproducer names the program: %v\n%s", err, stored)
	}
	if code, out, _ := withTwoWays(t, "run", f.Reproducer, "--sim", racy); code != exitFail || !strings.Contains(out, "router r flooded") {
		t.Errorf("its replay: exit %d\n%s", code, out)
	}
}

func TestFMEACutsAPlayedDeviceOffAndDoesNotHangIt(t *testing.T) {
	sim := playedRouter(t)
	_, out, errOut := withTwoWays(t, "fmea", "-", "--parts", "routers", "--modes", "fail,hang", "--sim", sim, "--out", t.TempDir(), "--json")
	var r struct {
		Cases []struct {
			Failed       []string
			Mode, Replay string
		}
	}
	if err := json.Unmarshal([]byte(out), &r); err != nil {
		t.Fatalf("%v\n%s%s", err, out, errOut)
	}
	var cases []string
	for _, c := range r.Cases {
		if cases = append(cases, c.Mode+" "+c.Failed[0]); !strings.HasSuffix(c.Replay, " --sim "+text.ShellWord(sim)) {
			t.Errorf("the replay is %s", c.Replay)
		}
	}
	if !slices.Equal(cases, []string{"fail q", "fail r", "hang q"}) {
		t.Errorf("the cases are %q", cases)
	}
}

func TestABadSimIsRefusedBeforeItStarts(t *testing.T) {
	started := filepath.Join(t.TempDir(), "started")
	command := "=touch " + text.ShellWord(started)
	for want, args := range map[string][]string{
		"is not NAME=COMMAND":   {"run", "-", "--sim", "vvp bench.vvp"},
		"no device named":       {"soak", "-", "--sim", "x" + command},
		"leave out --temporal":  {"fmea", "-", "--sim", "r" + command, "--temporal", ""},
		"use inline or actors":  {"run", "-", "--sim", "r" + command, "--engine", "free"},
		"cannot take the fault": {"run", "-", "--sim", "r" + command, "--set", "faults=[{kind: reset, device: r, at: 40us}]"},
	} {
		if code, _, errOut := withTwoWays(t, args...); code != 2 || !strings.Contains(errOut, want) {
			t.Errorf("%q: exit %d, %s", args, code, errOut)
		}
	}
	if _, err := os.Stat(started); err == nil {
		t.Error("the command was started")
	}
}

func TestMergeWarnsWhenItLacksTheSimulationOfItsShards(t *testing.T) {
	shard, played := t.TempDir(), playedRouter(t)
	withTwoWays(t, "soak", "-", "--runs", "1", "--sim", played, "--out", shard)
	for flags, warns := range map[[2]string]bool{{"--sim", played}: false, {"--sim-timeout", "1m"}: true} {
		code, out, errOut := withTwoWays(t, "merge", shard, "--out", t.TempDir(), flags[0], flags[1])
		if code != 0 || strings.Contains(errOut, "give it their --sim") != warns {
			t.Errorf("with %s: exit %d\n%s%s", flags[0], code, out, errOut)
		}
	}
}
