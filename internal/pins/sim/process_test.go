//go:build unix

package sim

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/spwemu/spwemu/internal/dev/simtest"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

const greet = `echo spwemu_pins 1 1 >/dev/fd/41; `

// withChild puts a process that ignores SIGTERM before a command. gone waits for its
// end, which is when the FIFO that it holds closes.
func withChild(t *testing.T, command string) (whole string, gone func()) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "fifo")
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	fifo, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		t.Fatal(err)
	}
	return "exec 5>" + text.ShellWord(path) + "; (trap '' TERM; exec sleep 100) >/dev/null 2>&1 & " + command, func() {
		_ = fifo.SetReadDeadline(time.Now().Add(30 * time.Second))
		if _, err := io.ReadAll(fifo); err != nil {
			t.Errorf("a process is left: %v", err)
		}
		_ = fifo.Close()
	}
}

func runBriefly(ctx context.Context, o Options) error {
	s, err := Start(ctx, o)
	if err != nil {
		return err
	}
	defer s.Close()
	_, err = s.RunTo(spw.Microsecond)
	return err
}

func TestABadSimulatorIsExplainedAndLeavesNothing(t *testing.T) {
	for name, c := range map[string]struct{ command, want string }{
		"missing":       {"no-such-simulator", "exit status 127|not found|install it"},
		"fails":         {"seq 100; echo 'a.v:3: \033[2Jsyntax error' >&2; exit 4", "exit status 4) before spwemu_pins spoke|\n    100\n|a.v:3: \\x1b[2Jsyntax error"},
		"no adapter":    {"true", "printed nothing|must hold spwemu_pins"},
		"hangs at once": {"trap '' TERM; sleep 100", "no answer for 300ms|--sim-timeout"},
		"dies":          {greet + "echo last words; kill -KILL $$", "signal: killed|after 0s of simulated time|last words"},
		"nonsense":      {"echo hello >/dev/fd/41; sleep 100", `sent "hello"`},
		"endless line":  {"cat /dev/zero >/dev/fd/41", "never does"},
		"bad levels":    {greet + "echo 5 01 0 >/dev/fd/41; sleep 100", `sent "5 01 0"`},
		"wrong time":    {greet + "echo 1000 end >/dev/fd/41; sleep 100", "is at 1ns in a window that ends at 1us"},
		"two adapters":  {greet + greet + "sleep 100", "a second spwemu_pins"},
		"other release": {"echo spwemu_pins 2 1 >/dev/fd/41", "another release"},
		"many ports":    {"echo spwemu_pins 1 32 >/dev/fd/41", "32 ports"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			command, gone := withChild(t, c.command)
			defer gone()
			o := Options{Command: command}
			if strings.Contains(c.want, "300ms") {
				o.Timeout = 300 * time.Millisecond
			}
			err := runBriefly(t.Context(), o)
			for want := range strings.SplitSeq(c.want, "|") {
				if err == nil || !strings.Contains(err.Error(), want) {
					t.Errorf("no %q in: %v", want, err)
				}
			}
		})
	}
}

func TestABenchThatLoopsWithoutDelayIsEnded(t *testing.T) {
	command, gone := withChild(t, simtest.Icarus.Build(t, `module bench;
  reg r = 0;
  spwemu_pins pins (.d_from_core(1'b0), .s_from_core(1'b0));
  initial #500 forever #0 r = !r;
endmodule`, "bench"))
	defer gone()
	s := start(t, command)
	s.process.timeout = 200 * time.Millisecond
	if _, err := s.RunTo(spw.Microsecond); err == nil || !strings.Contains(err.Error(), "gave no answer for 200ms, after 0s") {
		t.Error(err)
	}
}

func TestASimulatorThatNeverReadsIsEnded(t *testing.T) {
	s := start(t, greet+"yes 100000000 end >/dev/fd/41")
	s.process.timeout = 200 * time.Millisecond
	if _, err := s.RunTo(spw.Hour); err == nil || !strings.Contains(err.Error(), "gave no answer") {
		t.Error(err)
	}
}

func TestTheContextEndsTheSimulator(t *testing.T) {
	command, gone := withChild(t, greet+"sleep 100")
	defer gone()
	ctx, cancel := context.WithCancel(t.Context())
	s, err := Start(ctx, Options{Command: command})
	cancel()
	if err == nil {
		_, err = s.RunTo(spw.Microsecond)
	}
	if !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}
