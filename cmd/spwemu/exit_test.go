package main

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/campaign/soak"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/output/outfile"
	"github.com/spwemu/spwemu/internal/run"
)

func TestABugInTheEmulatorIsExit3(t *testing.T) {
	crashing := func() *cobra.Command {
		return &cobra.Command{Use: "crash", SilenceErrors: true, SilenceUsage: true, RunE: func(cmd *cobra.Command, args []string) error {
			if args[0] == "command" {
				panic("out of range")
			}
			_, err := run.Run(cmd.Context(), nettest.Crashing(t), run.Options{Engine: actors.Actors})
			return err
		}}
	}
	for _, where := range []string{"actor", "command"} {
		var errOut strings.Builder
		code := execute(t.Context(), crashing(), []string{where}, nil, io.Discard, &errOut)
		if said := errOut.String(); code != exitCrash || !strings.HasPrefix(said, "This is a bug in spwemu") || !strings.Contains(said, "out of range") {
			t.Errorf("a panic in the %s gives exit %d and %s", where, code, said)
		}
	}
}

func TestACommandThatAFailedWriteStopsSaysWhy(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("there is no /dev/full")
	}
	writing := &cobra.Command{Use: "write", SilenceErrors: true, SilenceUsage: true, RunE: func(cmd *cobra.Command, _ []string) error {
		files, err := createFiles(cmd, "", "to")
		if err != nil {
			return err
		}
		defer files.discard()
		_, _ = files.open["to"].Write(make([]byte, 1<<20))
		return cmd.Context().Err()
	}}
	writing.Flags().String("to", "", "")
	var said strings.Builder
	if code := execute(t.Context(), writing, []string{"--to", "/dev/full"}, nil, io.Discard, &said); code != exitBadInput || !strings.HasPrefix(said.String(), "--to: cannot write /dev/full") {
		t.Errorf("exit %d: %s", code, &said)
	}
}

func TestCtrlCEndsARunWithItsResultSoFar(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("one process cannot send Ctrl-C to another")
	}
	for _, engine := range []string{"actors", "inline", "free"} {
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		folder := t.TempDir()
		events := filepath.Join(folder, "events.jsonl")
		cmd := exec.CommandContext(ctx, "spwemu", "run", "redundant-ring", "--duration", "1d", "--engine", engine, "--json", "--events", events)
		var out bytes.Buffer
		cmd.Stdout, cmd.Stderr = &out, t.Output()
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		for ctx.Err() == nil && !draftHasBytes(folder) {
			time.Sleep(5 * time.Millisecond)
		}
		if err := cmd.Process.Signal(os.Interrupt); err != nil {
			t.Fatal(err)
		}
		var r result.Result
		if err := cmd.Wait(); cmd.ProcessState.ExitCode() != exitFail || json.Unmarshal(out.Bytes(), &r) != nil {
			t.Fatalf("%s ends with %v and %s", engine, err, &out)
		}
		lines, err := os.ReadFile(events)
		logged := int64(bytes.Count(lines, []byte(`"interrupt_delivered"`)))
		if delivered := r.Interrupts[0].Delivered + r.Interrupts[1].Delivered; r.Verdict != result.Inconclusive || delivered == 0 || logged != delivered {
			t.Errorf("%s: %s with %d deliveries, and %d in the log (%v)", engine, r.Verdict, delivered, logged, err)
		}
		if draftHasBytes(folder) {
			t.Errorf("%s leaves a draft behind", engine)
		}
	}
}

// draftHasBytes reports whether an output file is under way in a folder.
func draftHasBytes(folder string) bool {
	entries, _ := os.ReadDir(folder)
	return slices.ContainsFunc(entries, func(e os.DirEntry) bool {
		info, err := e.Info()
		return err == nil && info.Size() > 0 && strings.HasPrefix(e.Name(), outfile.DraftPrefix)
	})
}

func TestASoakStoppedInItsFirstRunStillGivesItsSummary(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	stop()
	var out bytes.Buffer
	folder := t.TempDir()
	args := []string{"soak", "redundant-ring", "--duration", "1d", "--json", "--junit", filepath.Join(folder, "junit"), "--report", filepath.Join(folder, "report")}
	code := execute(ctx, rootCommand(), args, nil, &out, t.Output())
	var s soak.Summary
	if err := json.Unmarshal(out.Bytes(), &s); err != nil || code != exitFail || s.Verdict != result.Inconclusive || s.Runs != 0 || s.Scenario != "redundant-ring" {
		t.Errorf("exit %d, %v: %s", code, err, &out)
	}
	for _, name := range []string{"junit", "report"} {
		if text, err := os.ReadFile(filepath.Join(folder, name)); !bytes.Contains(text, []byte("was stopped after 0 runs")) {
			t.Errorf("the %s does not say that it was stopped (%v)", name, err)
		}
	}
}
