package sim

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"syscall"

	"github.com/spwemu/spwemu/internal/text"
)

// fail stops the process, and says what went wrong and what it last printed.
func (p *process) fail(cause error, when string) error {
	p.answered()
	if first := p.interrupted.Load(); first != nil && errors.Is(*first, os.ErrDeadlineExceeded) {
		cause = *first
	}
	p.stop(dieWithin)
	if err := p.ctx.Err(); err != nil {
		return fmt.Errorf("the simulator was stopped %s: %w", when, err)
	}
	what, advice := cause.Error()+",", ""
	switch {
	case errors.Is(cause, os.ErrDeadlineExceeded):
		what = fmt.Sprintf("gave no answer for %s,", p.timeout)
		advice = "If it is only slow, raise --sim-timeout. Otherwise see that the bench holds spwemu_pins, and has no loop without a delay."
	case errors.Is(cause, io.EOF), errors.Is(cause, syscall.EPIPE):
		what, advice = fmt.Sprintf("ended (%s)", p.cmd.ProcessState), adviceFor(p.cmd.ProcessState.ExitCode())
	}
	message := fmt.Sprintf("the simulator %s %s\n  command: %s\n%s\n%s", what, when, text.Plain(p.command), p.output.String(), advice)
	return errors.New(strings.TrimSpace(message))
}

func adviceFor(exitCode int) string {
	const notFound = 127
	switch exitCode {
	case notFound:
		return "The shell did not find a program: install it, or put it on the PATH."
	case 0:
		return "The bench must hold spwemu_pins (see spwemu hdl), and run until spwemu ends it."
	default:
		return ""
	}
}
