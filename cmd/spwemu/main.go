// Command spwemu emulates SpaceWire networks, breaks them, and judges them.
// It parses flags and prints; the work is done elsewhere.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/internal/engine"
	"github.com/spwemu/spwemu/internal/output/outfile"
	"github.com/spwemu/spwemu/internal/output/version"
)

// The exit codes.
const (
	exitPass     = 0
	exitFail     = 1 // or inconclusive
	exitBadInput = 2
	exitCrash    = 3
	// These are what a shell shows for a death by SIGINT and by SIGPIPE.
	exitKilled   = 130
	exitNoReader = 141
)

// errNotPassed ends a command that has already printed why.
var errNotPassed = errors.New("not passed")

func main() {
	signals, done := stopSignals(), make(chan int)
	ctx, stopper := newStopper(context.Background())
	go func() { done <- execute(ctx, rootCommand(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr) }()
	code := stopper.await(done, signals, os.Stderr)
	outfile.DiscardAll()
	os.Exit(code)
}

func execute(ctx context.Context, root *cobra.Command, args []string, in io.Reader, out, errOut io.Writer) (code int) {
	defer func() {
		if reason := recover(); reason != nil {
			code = reportCrash(errOut, fmt.Errorf("%v\n%s", reason, debug.Stack()))
		}
	}()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	stdout := &checkedWriter{Writer: out, onError: stop}
	root.SetArgs(args)
	root.SetIn(in)
	root.SetOut(stdout)
	root.SetErr(errOut)
	cmd, err := root.ExecuteContextC(ctx)
	if errors.Is(err, context.Canceled) {
		err = cmp.Or(context.Cause(cmd.Context()), err) // a failed write, perhaps
	}
	if stdout.err != nil {
		err = fmt.Errorf("cannot write the result: %w", stdout.err)
	}
	var crash *engine.Crash
	switch {
	case err == nil:
		return exitPass
	case errors.Is(err, errNotPassed):
		return exitFail
	case errors.Is(stdout.err, syscall.EPIPE): // as under `| head`, which needs no message
		return exitNoReader
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(errOut, stoppedEarly)
		return exitFail
	case errors.As(err, &crash):
		return reportCrash(errOut, err)
	default:
		fmt.Fprintln(errOut, err)
		return exitBadInput
	}
}

func reportCrash(w io.Writer, err error) int {
	fmt.Fprintf(w, "This is a bug in spwemu, not in your network. Please report it with the scenario.\n%v\n", err)
	return exitCrash
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "spwemu",
		Short: "Emulate a SpaceWire network, break it on purpose, and see whether it held",
		Long: `Emulate a SpaceWire network, break it on purpose, and see whether it held.

SCENARIO is a YAML file, - for standard input, or the name of a built-in.
Exit codes: 0 pass, 1 fail or inconclusive, 2 bad input, 3 a bug in spwemu.`,
		Example:       "  spwemu run redundant-ring\n  spwemu scenarios redundant-ring > mine.yaml",
		Version:       version.String(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w\nSee %s --help", err, cmd.CommandPath())
	})
	root.AddCommand(
		withSims(runCommand()),
		analyzeCommand(),
		withSims(soakCommand()),
		withSims(fmeaCommand()),
		sweepCommand(),
		exploreCommand(),
		withSims(mergeCommand()),
		workerCommand(),
		benchCommand(),
		serveCommand(),
		compareCommand(),
		conformCommand(),
		inspectCommand(),
		hdlCommand(),
		encodeCommand(),
		decodeCommand(),
		scenariosCommand(),
		schemaCommand(),
	)
	addSetFlag(root)
	complete(root)
	return root
}

// checkedWriter keeps the first error, so that a lost result is not taken for a pass.
type checkedWriter struct {
	io.Writer
	err     error
	onError func()
}

func (w *checkedWriter) Write(p []byte) (n int, err error) {
	if w.err == nil {
		if n, w.err = w.Writer.Write(p); w.err != nil {
			w.onError()
		}
	}
	return n, w.err
}
