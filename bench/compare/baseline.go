//go:build linux

package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

// nullMode is what the baseline does with NULLs.
type nullMode string

const (
	sendNULLs nullMode = "send"
	skipNULLs nullMode = "skip"
)

// buildBaseline compiles the sources as one unit, so that the compiler may
// inline across them as Go's does, and returns the program's path.
func buildBaseline(ctx context.Context, sources, into string) (string, error) {
	files, _ := filepath.Glob(filepath.Join(sources, "*.cpp"))
	if len(files) == 0 {
		return "", fmt.Errorf("%s holds no C++: run this from the repository's root", sources)
	}
	var unit strings.Builder
	for _, file := range files {
		fmt.Fprintf(&unit, "#include \"%s\"\n", file)
	}
	program := filepath.Join(into, "baseline")
	cmd := exec.CommandContext(ctx, "g++", "-std=c++17", "-O2", "-Wall", "-Wextra", "-DSC_INCLUDE_DYNAMIC_PROCESSES",
		"-x", "c++", "-", "-lsystemc", "-o", program)
	cmd.Stdin, cmd.Stderr = strings.NewReader(unit.String()), os.Stderr
	if err := cmd.Run(); err != nil {
		return "", fmt.Errorf("cannot build the baseline, which needs the Debian packages g++ and libsystemc-dev: %w", err)
	}
	return program, nil
}

// runBaseline returns the baseline's figures, and the CPU seconds that it took
// once it was set up.
func runBaseline(ctx context.Context, program string, mode nullMode, workload []byte) (figures, float64, error) {
	cmd := exec.CommandContext(ctx, program, string(mode))
	cmd.Stdin, cmd.Stderr = bytes.NewReader(workload), os.Stderr
	cmd.Env = append(os.Environ(), "SYSTEMC_DISABLE_COPYRIGHT_MESSAGE=1") //nolint:misspell // SystemC
	out, err := cmd.Output()
	if err != nil {
		return nil, 0, fmt.Errorf("the baseline failed: %w\n%s", err, out)
	}
	f := figures{}
	for line := range strings.Lines(string(out)) {
		name, value, _ := strings.Cut(strings.TrimSpace(line), " ")
		if f[name], err = strconv.ParseFloat(value, 64); err != nil {
			return nil, 0, fmt.Errorf("the baseline printed %q", line)
		}
	}
	seconds := f["cpu_seconds"]
	delete(f, "cpu_seconds")
	return f, seconds, nil
}
