//go:build unix

package main

import (
	"errors"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func startEndlessRun(t *testing.T, folder string) *process {
	t.Helper()
	p := startProcess(t, "spwemu", "run", "redundant-ring", "--duration", "1d", "--events", filepath.Join(folder, "events"), "--junit", filepath.Join(folder, "junit"))
	awaitTruth(t, "the first events", func() bool { return draftHasBytes(folder) })
	return p
}

func fileNames(t *testing.T, folder string) string {
	t.Helper()
	entries, err := os.ReadDir(folder)
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, e := range entries {
		names = append(names, e.Name())
	}
	return strings.Join(names, " ")
}

func TestSignalsToEndLoseNothingHoweverOftenTheyCome(t *testing.T) {
	for _, s := range []os.Signal{syscall.SIGTERM, syscall.SIGHUP} {
		if signal.Ignored(s) {
			continue
		}
		folder := t.TempDir()
		p := startEndlessRun(t, folder)
		awaitTruth(t, "the files", func() bool {
			_ = p.Process.Signal(s) // it may have ended
			_, err := os.Stat(filepath.Join(folder, "junit"))
			return err == nil
		})
		if p.exit(exitFail); fileNames(t, folder) != "events junit" {
			t.Errorf("%s leaves %s", s, fileNames(t, folder))
		}
	}
}

func TestCtrlCEndsACommandThatWaitsForInput(t *testing.T) {
	for _, args := range [][]string{{"decode"}, {"encode"}, {"run", "-"}, {"analyze", "-"}, {"soak", "-"}} {
		t.Run(args[0], func(t *testing.T) {
			t.Parallel()
			var said strings.Builder
			cmd := exec.CommandContext(t.Context(), "spwemu", args...)
			cmd.Stderr = &said
			in, err := cmd.StdinPipe()
			if err := errors.Join(err, cmd.Start()); err != nil {
				t.Fatal(err)
			}
			// More than a pipe holds: once it is written, the command is reading.
			_, err = in.Write([]byte(strings.Repeat(" ", 2<<20)))
			if err := errors.Join(err, cmd.Process.Signal(os.Interrupt)); err != nil {
				t.Fatal(err)
			}
			if _ = cmd.Wait(); cmd.ProcessState.ExitCode() != exitFail || said.String() != stoppedEarly+"\n" {
				t.Errorf("it ends with %s, saying %q", cmd.ProcessState, &said)
			}
		})
	}
}

func TestTheNextRunClearsAwayTheDraftsOfAKilledOneOnly(t *testing.T) {
	folder := t.TempDir()
	next := func() {
		startProcess(t, "spwemu", "run", "redundant-ring", "--engine", "inline", "--junit", filepath.Join(folder, "next")).exit(exitPass)
	}
	p := startEndlessRun(t, folder)
	drafts := fileNames(t, folder)
	if next(); fileNames(t, folder) != drafts+" next" {
		t.Errorf("beside a living run with %s, there is %s", drafts, fileNames(t, folder))
	}
	p.kill()
	if next(); fileNames(t, folder) != "next" {
		t.Errorf("after the kill there is %s", fileNames(t, folder))
	}
}

func TestAReaderThatHasGoneCostsNoFile(t *testing.T) {
	for stream, want := range map[string]int{"stderr": exitPass, "stdout": exitNoReader} {
		folder := t.TempDir()
		reader, writer, err := os.Pipe()
		if err := errors.Join(err, reader.Close()); err != nil {
			t.Fatal(err)
		}
		// A shard with no folder draws a warning before its runs.
		cmd := exec.CommandContext(t.Context(), "spwemu", "soak", "redundant-ring", "--runs", "2", "--shard", "1/2", "--junit", "junit")
		if cmd.Dir, cmd.Stderr = folder, writer; stream == "stdout" {
			cmd.Stdout, cmd.Stderr = writer, nil
		}
		if _, _ = cmd.Run(), writer.Close(); cmd.ProcessState.ExitCode() != want || fileNames(t, folder) != "junit" {
			t.Errorf("with %s closed it ends with %s, and leaves %q", stream, cmd.ProcessState, fileNames(t, folder))
		}
	}
}
