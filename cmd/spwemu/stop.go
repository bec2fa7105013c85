package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/spf13/cobra"
)

// Both count from the first signal.
const (
	// abandonAfter is how long a command with no result to give may go on.
	abandonAfter = 400 * time.Millisecond
	// killAfter is when a second Ctrl-C begins to kill. One that comes sooner is
	// the same request: `timeout` signals the process and then its group.
	killAfter = 750 * time.Millisecond
)

const stoppedEarly = "stopped before there was a result"

// stopper answers signals for every command. The first ends the command's
// context. A command that has called finishOnStop is then waited for; any other
// is abandoned, so nothing that reads or computes needs to watch the context.
type stopper struct {
	cancel   context.CancelFunc
	finishes atomic.Bool
}

type stopperKey struct{}

func newStopper(ctx context.Context) (context.Context, *stopper) {
	s := new(stopper)
	ctx, s.cancel = context.WithCancel(context.WithValue(ctx, stopperKey{}, s))
	return ctx, s
}

// finishOnStop promises that, from here on, the command watches its context, and
// gives its result so far when that ends.
func finishOnStop(cmd *cobra.Command) {
	if s, ok := cmd.Context().Value(stopperKey{}).(*stopper); ok {
		s.finishes.Store(true)
	}
}

// stopSignals is those that ask for a stop.
func stopSignals() <-chan os.Signal {
	// With SIGPIPE handled, a write to a closed standard output or error fails
	// like any other. To ignore it would be passed on to child processes.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) { // as under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	return signals
}

// await returns an exit code: the command's own, or another when the process
// must end without it.
func (s *stopper) await(done <-chan int, signals <-chan os.Signal, errOut io.Writer) int {
	var abandon, arm <-chan time.Time
	for armed := false; ; {
		select {
		case code := <-done:
			return code
		case received := <-signals:
			if armed && received == os.Interrupt {
				return exitKilled
			}
			if abandon == nil {
				s.cancel()
				abandon, arm = time.After(abandonAfter), time.After(killAfter)
			}
		case <-abandon:
			if !s.finishes.Load() {
				fmt.Fprintln(errOut, stoppedEarly)
				return exitFail
			}
		case <-arm:
			armed = true
			fmt.Fprintln(errOut, "stopping: finishing the result so far; a second Ctrl-C gives it up")
		}
	}
}
