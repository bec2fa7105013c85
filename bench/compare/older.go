//go:build linux

package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/bench"
)

// buildCommand compiles this tree's spwemu, and returns the program's path.
func buildCommand(ctx context.Context, into string) (string, error) {
	program := filepath.Join(into, "spwemu")
	cmd := exec.CommandContext(ctx, "go", "build", "-o", program, "./cmd/spwemu")
	cmd.Stderr = os.Stderr
	if err := cmd.Run(); err != nil {
		return "", fmt.Errorf("cannot build spwemu: %w", err)
	}
	return program, nil
}

// againstOlder is a trial of this tree's command against an older one. Both run
// this tree's built-in, and must give the same digest.
func (c *comparison) againstOlder(w bench.Workload, stretch float64, engine actors.Kind, times float64) trial {
	j := job{Workload: w, Stretch: stretch, Engine: engine}
	return trial{"older", c.command(&c.newer, j), c.command(&c.older, j), []target{
		{fmt.Sprintf("`%s` on `%s`: speed over the older spwemu", w, engine), faster, times, unbounded},
	}}
}

// command is a side that runs `spwemu run`. A program cannot be asked when its
// set-up was over, so the CPU time is that of the whole process.
func (c *comparison) command(program *string, j job) side {
	return func(ctx context.Context) (s sample, err error) {
		sc, err := j.Workload.Scenario(j.Stretch)
		if err != nil {
			return s, err
		}
		file := filepath.Join("scenarios", "builtin", string(j.Workload)+".yaml")
		cmd := exec.CommandContext(ctx, *program, "run", file, "--json", "--pace", "max", "--engine", string(j.Engine), "--duration", sc.Duration.String())
		out, err := cmd.Output()
		if err != nil {
			return s, fmt.Errorf("%s: %w", cmd, err)
		}
		var r struct {
			Digest   string  `json:"digest"`
			Emulated float64 `json:"emulated_ns"`
		}
		if err := json.Unmarshal(out, &r); err != nil {
			return s, fmt.Errorf("%s printed no result: %w", cmd, err)
		}
		cpu := cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
		return sample{Emulated: r.Emulated / 1e9, CPU: cpu.Seconds()}, c.sameDigest(j.Workload, j.Stretch, r.Digest)
	}
}
