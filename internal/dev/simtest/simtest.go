// Package simtest builds test benches for the tests that need a simulator. It
// imports hdl, nettest and text.
//
// It is the emulator's inside and not for import.
package simtest

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/pins/hdl"
	"github.com/spwemu/spwemu/internal/text"
)

// Simulator is one that the adapters are tested under, by its program's name.
type Simulator string

// The simulators.
const (
	Icarus    Simulator = "iverilog"
	Verilator Simulator = "verilator"
	GHDL      Simulator = "ghdl"
)

// Language is the one that the simulator reads.
func (s Simulator) Language() hdl.Language {
	if s == GHDL {
		return hdl.VHDL
	}
	return hdl.Verilog
}

// Example builds example_bench with parameters such as "HOST=router", and returns
// the command that runs it. Without the simulator, it skips the test.
func (s Simulator) Example(t testing.TB, parameters ...string) string {
	t.Helper()
	return s.Build(t, s.Language().Example(), "example_bench", parameters...)
}

// Build is Example for any source, and the name of its top.
func (s Simulator) Build(t testing.TB, source, top string, parameters ...string) string {
	t.Helper()
	if _, err := exec.LookPath(string(s)); err != nil {
		nettest.Missing(t, string(s))
	}
	dir := t.TempDir()
	file := "bench.v"
	var build []string
	var run string
	switch s {
	case Icarus:
		build, run = append(flags("-P"+top+".", parameters), "-s", top, "-o", "bench.vvp"), "vvp bench.vvp"
	case Verilator:
		build = append(flags("-G", parameters), "--binary", "--top-module", top, "-o", "bench")
		if _, timed := t.(*testing.B); !timed { // a test's build costs more than its run
			build = append(build, "-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0")
		}
		run = "obj_dir/bench"
	case GHDL:
		file, build, run = "bench.vhd", []string{"-a"}, "ghdl --elab-run "+top+" "+strings.Join(flags("-g", parameters), " ")
	}
	if err := os.WriteFile(filepath.Join(dir, file), []byte(s.Language().Adapter()+source), 0o600); err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), string(s), append(build, file)...)
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", cmd, err, out)
	}
	return "cd " + text.ShellWord(dir) + " && exec " + run
}

// flags puts quotes round each value that is not a number.
func flags(prefix string, parameters []string) (words []string) {
	for _, parameter := range parameters {
		name, value, _ := strings.Cut(parameter, "=")
		if _, err := strconv.Atoi(value); err != nil {
			value = strconv.Quote(value)
		}
		words = append(words, prefix+name+"="+value)
	}
	return words
}
