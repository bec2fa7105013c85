//go:build linux

package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"syscall"
	"time"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/bench"
	"github.com/spwemu/spwemu/internal/run"
)

// job is one run of spwemu. Like the baseline's, each has a process to itself.
type job struct {
	Workload bench.Workload
	Stretch  float64 // of the workload's duration
	Engine   actors.Kind
	Pace     actors.Pace
}

// sample is what one run took. The baseline's has only the first two fields.
type sample struct {
	Emulated, CPU float64 // in seconds; CPU leaves set-up out
	Wall, Lag     float64
	Events        float64
	Allocations   float64
	PeakBytes     float64
	Digest        string
}

func (s sample) pace() float64 { return s.Emulated / s.CPU }

// childFlag makes this program do the job on its standard input.
const childFlag = "child"

func (j job) spawn(ctx context.Context) (s sample, err error) {
	self, err := os.Executable()
	if err != nil {
		return s, err
	}
	request, err := json.Marshal(j)
	if err != nil {
		return s, err
	}
	cmd := exec.CommandContext(ctx, self, "-"+childFlag)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(request), os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return s, fmt.Errorf("%s on %s: %w", j.Workload, j.Engine, err)
	}
	return s, json.Unmarshal(out, &s)
}

func child(ctx context.Context) error {
	var j job
	if err := json.NewDecoder(os.Stdin).Decode(&j); err != nil {
		return err
	}
	sc, err := j.Workload.Scenario(j.Stretch)
	if err != nil {
		return err
	}
	r, err := bench.Time(ctx, sc, run.Options{Engine: j.Engine, Pace: j.Pace}, cpuTime)
	if err != nil {
		return err
	}
	peak, err := peakBytes()
	if err != nil {
		return err
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	return json.NewEncoder(os.Stdout).Encode(sample{
		Emulated: r.Emulated / 1e9, CPU: r.Running.Seconds(), Wall: float64(r.Wall) / 1e9, Lag: float64(r.Lag) / 1e9,
		Events: float64(r.Events), Allocations: float64(memory.Mallocs), PeakBytes: peak, Digest: r.Digest,
	})
}

// cpuTime covers all threads, and so the garbage collector too.
func cpuTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // fails only on bad arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// peakBytes is the most memory that has been resident. Getrusage's figure would
// start from that of the parent.
func peakBytes() (float64, error) {
	status, err := os.ReadFile("/proc/self/status")
	if err != nil {
		return 0, err
	}
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	var kibibytes float64
	_, err = fmt.Sscan(rest, &kibibytes)
	return kibibytes * 1024, err
}
