//go:build unix

package main

import (
	"encoding/json"
	"errors"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/spwemu/spwemu/internal/campaign/folder"
	"github.com/spwemu/spwemu/internal/campaign/soak"
	"github.com/spwemu/spwemu/internal/dev/nettest"
)

// process is spwemu, or another program, under way.
type process struct {
	*exec.Cmd
	t              *testing.T
	stdout, stderr string // files
}

func startProcess(t *testing.T, program string, args ...string) *process {
	t.Helper()
	dir := t.TempDir()
	p := &process{exec.Command(program, args...), t, filepath.Join(dir, "out"), filepath.Join(dir, "err")}
	stdout, errOut := os.Create(p.stdout)
	stderr, errErr := os.Create(p.stderr)
	p.Dir, p.Stdout, p.Stderr = dir, stdout, stderr
	if err := errors.Join(errOut, errErr, p.Start(), stdout.Close(), stderr.Close()); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(p.kill)
	return p
}

func startSoak(t *testing.T, runs int, args ...string) *process {
	t.Helper()
	return startProcess(t, "spwemu", append([]string{"soak", "hazard-stale-code-cured", "--json", "--runs", strconv.Itoa(runs)}, args...)...)
}

func (p *process) kill() { _, _ = p.Process.Kill(), p.Wait() }

func (p *process) log() string {
	text, _ := os.ReadFile(p.stderr)
	return string(text)
}

func (p *process) exit(want int) {
	p.t.Helper()
	if _ = p.Wait(); p.ProcessState.ExitCode() != want {
		p.t.Fatalf("exit code %d, want %d\n%s", p.ProcessState.ExitCode(), want, p.log())
	}
}

func (p *process) summary(code int) (s soak.Summary) {
	p.t.Helper()
	p.exit(code)
	text, _ := os.ReadFile(p.stdout)
	if err := json.Unmarshal(text, &s); err != nil {
		p.t.Fatal(err)
	}
	return s
}

func awaitTruth(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

func savedRuns(out string) int {
	var stored struct {
		Campaign struct{ Tally struct{ Runs int } }
	}
	text, _ := os.ReadFile(filepath.Join(out, folder.RecordName))
	_ = json.Unmarshal(text, &stored) // no record is no runs
	return stored.Campaign.Tally.Runs
}

// endless is more runs than any test waits for.
const endless = 1 << 30

func TestAKilledSoakResumesToTheSameDigest(t *testing.T) {
	out, kills := filepath.Join(t.TempDir(), "night"), 3
	if nettest.Thorough() {
		kills = 60
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range kills {
		p := startSoak(t, endless, "--out", out, "--jobs", "1")
		time.Sleep(time.Duration(random.IntN(1<<random.IntN(11))) * time.Millisecond)
		p.kill()
		if p.ProcessState.Exited() {
			t.Fatalf("it did not resume: %s", p.log())
		}
	}
	before := savedRuns(out)
	p := startSoak(t, endless, "--out", out, "--jobs", "1")
	awaitTruth(t, "more saved runs", func() bool { return savedRuns(out) > before })
	rival := startSoak(t, endless, "--out", out)
	if rival.exit(exitBadInput); !strings.Contains(rival.log(), "in use") {
		t.Errorf("a second soak in the folder says: %s", rival.log())
	}
	p.kill()
	merge := startProcess(t, "spwemu", "merge", out)
	if merge.exit(exitBadInput); !strings.Contains(merge.log(), "shard 1/1 in "+out+" is unfinished") {
		t.Errorf("merge says: %s", merge.log())
	}

	runs := savedRuns(out) + 50
	resumed := startSoak(t, runs, "--out", out)
	if got, want := resumed.summary(exitPass), startSoak(t, runs).summary(exitPass); got.Digest != want.Digest || !strings.Contains(resumed.log(), "resuming") {
		t.Errorf("the digest is %s, want %s\n%s", got.Digest, want.Digest, resumed.log())
	}
}

func TestAFullDiskLeavesAFolderThatResumes(t *testing.T) {
	want := startSoak(t, 60).summary(exitPass)
	// A limit on the size of files fails a write half way, as a full disk does.
	for _, runsBefore := range []int{0, 30} {
		out := t.TempDir()
		if runsBefore > 0 {
			startSoak(t, runsBefore, "--out", out).exit(exitPass)
		}
		p := startProcess(t, "sh", "-c", `ulimit -f 1 && exec spwemu soak hazard-stale-code-cured --runs 60 --out "$0"`, out)
		if p.exit(exitBadInput); !strings.Contains(p.log(), "cannot write") || savedRuns(out) != runsBefore {
			t.Errorf("%d runs are saved, and it says: %s", savedRuns(out), p.log())
		}
		if got := startSoak(t, 60, "--out", out).summary(exitPass); got.Digest != want.Digest {
			t.Errorf("the digest is %s, want %s", got.Digest, want.Digest)
		}
	}
}

func TestCtrlCEndsASoakWithItsSummarySoFar(t *testing.T) {
	out := t.TempDir()
	p := startSoak(t, endless, "--out", out, "--jobs", "1")
	awaitTruth(t, "saved runs", func() bool { return savedRuns(out) > 0 })
	if err := p.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	s := p.summary(exitFail)
	stopped := func(warning string) bool { return strings.Contains(warning, "was stopped") }
	if s.Verdict != "inconclusive" || int(s.Runs) != savedRuns(out) || !slices.ContainsFunc(s.Warnings, stopped) {
		t.Errorf("%s after %d runs, of which %d are saved: %q", s.Verdict, s.Runs, savedRuns(out), s.Warnings)
	}
}
