//go:build unix

package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/simtest"
)

func runConform(t *testing.T, args ...string) (code int, out, errOut string) {
	t.Helper()
	var stdout, stderr strings.Builder
	code = execute(t.Context(), rootCommand(), append([]string{"conform"}, args...), nil, &stdout, &stderr)
	return code, stdout.String(), stderr.String()
}

func TestConformGivesEachVerdictAsJSONJUnitAndAPage(t *testing.T) {
	path := filepath.Join(t.TempDir(), "conform.xml")
	code, out, errOut := runConform(t, "--sim", simtest.Icarus.Example(t, "FAULT=credit_limit", "AUTOSTART=1"), "--json", "--junit", path, "--report", path+".html",
		"--only", "link_start,started_time,early_fct,credit_limit", "--skip", "early_fct")
	var r struct {
		Format  int
		Verdict string
		Checks  []struct{ Name, Clause, Verdict, Measured, Explanation string }
	}
	if err := json.Unmarshal([]byte(out), &r); err != nil || code != exitFail || r.Format != 1 || r.Verdict != "fail" || len(r.Checks) != 4 {
		t.Fatalf("exit %d, %v\n%s%s", code, err, out, errOut)
	}
	for i, want := range []string{"pass", "inconclusive", "skipped", "fail"} {
		if c := r.Checks[i]; c.Verdict != want || c.Clause == "" || c.Explanation == "" {
			t.Errorf("%+v is not %s", c, want)
		}
	}
	if got := r.Checks[3].Measured; got != "64 credits" {
		t.Errorf("measured %q", got)
	}
	if xml, err := os.ReadFile(path); err != nil || !strings.Contains(string(xml), `tests="4" failures="1" errors="1"`) {
		t.Errorf("%v\n%s", err, xml)
	}
	if page, err := os.ReadFile(path + ".html"); err != nil || !strings.Contains(string(page), "64 credits") || !strings.Contains(string(page), "spwemu conform --only") {
		t.Errorf("the page lacks a measurement or the command: %v", err)
	}
}

func TestConformRefusesBadInput(t *testing.T) {
	const onePort = "echo spwemu_pins 1 1 >/dev/fd/41; cat /dev/fd/40"
	for want, args := range map[string][]string{
		"give the command":     {},
		"in quotes":            {"--sim", "vvp", "bench.vvp"},
		"one of --echo and":    {"--sim", onePort, "--echo", "--router"},
		"--rate must be":       {"--sim", onePort, "--rate", "1Mbit/s"},
		`no check is named "x`: {"--sim", onePort, "--only", "x"},
		"leaves no check":      {"--sim", onePort, "--only", "link_start", "--skip", "link_start"},
		"has 1 port":           {"--sim", onePort, "--ports", "2"},
		"needs 2 ports":        {"--sim", onePort, "--router"},
		"exit status 3":        {"--sim", "echo spwemu_pins 1 1 >/dev/fd/41; exit 3"},
	} {
		if code, out, errOut := runConform(t, args...); code != exitBadInput || out != "" || !strings.Contains(errOut, want) {
			t.Errorf("%q: exit %d, no %q in %s%s", args, code, want, out, errOut)
		}
	}
}
