package sim

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/spwemu/spwemu/internal/text"
)

const (
	// The adapter opens these two descriptors. They are high so that it meets none
	// of a script's, nor a simulator's own file when it is started without spwemu.
	requestDescriptor = 40
	replyDescriptor   = 41

	finishWithin = 2 * time.Second        // of the requests' end: time to write out a waveform
	dieWithin    = 300 * time.Millisecond // of a signal or a broken pipe
)

// process is the shell, all that it starts, and the two pipes.
type process struct {
	ctx               context.Context
	command           string
	timeout           time.Duration
	cmd               *exec.Cmd
	requests, replies *os.File
	reader            *bufio.Reader
	output            tail
	exited            chan struct{}
	unwatch           func() bool
	stopped           sync.Once
}

func startProcess(ctx context.Context, command string, timeout time.Duration) (*process, error) {
	if strings.TrimSpace(command) == "" {
		return nil, errors.New("the simulator's command is empty")
	}
	p := &process{ctx: ctx, command: command, timeout: timeout, exited: make(chan struct{})}
	if err := p.start(); err != nil {
		_, _ = p.requests.Close(), p.replies.Close()
		return nil, fmt.Errorf("cannot start the simulator: %w", err)
	}
	go func() {
		_ = p.cmd.Wait() // the status stays in ProcessState
		killGroup(p.cmd) // what it left behind would hold the pipes open
		close(p.exited)
	}()
	p.reader = bufio.NewReader(p.replies)
	p.unwatch = context.AfterFunc(ctx, func() { _ = p.replies.Close() })
	p.allowTime()
	return p, nil
}

func (p *process) start() (err error) {
	if p.cmd, err = shell(p.command); err != nil {
		return err
	}
	var theirRequests, theirReplies *os.File
	defer func() { _, _ = theirRequests.Close(), theirReplies.Close() }()
	if theirRequests, p.requests, err = os.Pipe(); err != nil {
		return err
	}
	if p.replies, theirReplies, err = os.Pipe(); err != nil {
		return err
	}
	const firstExtra = 3
	p.cmd.ExtraFiles = make([]*os.File, replyDescriptor-firstExtra+1)
	p.cmd.ExtraFiles[requestDescriptor-firstExtra] = theirRequests
	p.cmd.ExtraFiles[replyDescriptor-firstExtra] = theirReplies
	p.cmd.Stdout, p.cmd.Stderr, p.cmd.WaitDelay = &p.output, &p.output, dieWithin
	return p.cmd.Start()
}

// allowTime starts the timeout afresh. It fails only on a closed pipe, as the next read will.
func (p *process) allowTime() {
	deadline := time.Now().Add(p.timeout)
	_, _ = p.replies.SetReadDeadline(deadline), p.requests.SetWriteDeadline(deadline)
}

func (p *process) write(request []byte) error {
	p.allowTime()
	_, err := p.requests.Write(request)
	return err
}

// readLine's result is good until the next call.
func (p *process) readLine() ([]byte, error) {
	line, err := p.reader.ReadSlice('\n')
	if errors.Is(err, bufio.ErrBufferFull) {
		return nil, nonsense(line)
	}
	return bytes.TrimSpace(line), err
}

// stop ends the requests, which the adapter takes as the end, and after a time uses signals.
func (p *process) stop(grace time.Duration) {
	p.stopped.Do(func() {
		p.unwatch()
		_ = p.requests.Close()
		if !p.exitsWithin(grace) {
			terminateGroup(p.cmd)
		}
		if !p.exitsWithin(dieWithin) {
			killGroup(p.cmd)
		}
		<-p.exited
		_ = p.replies.Close()
	})
}

func (p *process) exitsWithin(span time.Duration) bool {
	select {
	case <-p.exited:
		return true
	case <-time.After(span):
		return false
	}
}

// fail stops the process, and says what went wrong and what it last printed.
func (p *process) fail(cause error, when string) error {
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
