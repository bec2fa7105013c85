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
	"sync/atomic"
	"time"
)

const (
	// The adapter opens these two descriptors. They are high so that it meets none
	// of a script's, nor a simulator's own file when it is started without spwemu.
	requestDescriptor = 40
	replyDescriptor   = 41

	finishWithin = 2 * time.Second        // of the requests' end: time to write out a waveform
	dieWithin    = 300 * time.Millisecond // of a signal or a broken pipe
)

// process is the shell, all that it starts, and the two pipes. The pipes block,
// which spares each exchange a round of Go's poller.
type process struct {
	ctx     context.Context
	command string
	timeout time.Duration
	cmd     *exec.Cmd
	output  tail
	exited  chan struct{}

	requests, replies *os.File
	reader            *bufio.Reader
	// wake is the replies' other end, by which interrupt ends a read.
	wake        *os.File
	interrupted atomic.Pointer[error]
	watchdog    *time.Timer
	unwatch     func() bool
	stopped     sync.Once
}

// wakeLine ends the line that an interrupted read returns.
const wakeLine = "\x00\n"

func startProcess(ctx context.Context, command string, timeout time.Duration) (*process, error) {
	if strings.TrimSpace(command) == "" {
		return nil, errors.New("the simulator's command is empty")
	}
	p := &process{ctx: ctx, command: command, timeout: timeout, exited: make(chan struct{})}
	if err := p.start(); err != nil {
		_, _, _ = p.requests.Close(), p.replies.Close(), p.wake.Close()
		return nil, fmt.Errorf("cannot start the simulator: %w", err)
	}
	go func() {
		_ = p.cmd.Wait() // the status stays in ProcessState
		killGroup(p.cmd)
		close(p.exited)
		p.interrupt(io.EOF)
	}()
	p.reader = bufio.NewReader(p.replies)
	p.unwatch = context.AfterFunc(ctx, func() { p.interrupt(ctx.Err()) })
	p.watchdog = time.AfterFunc(timeout, func() {
		p.interrupt(os.ErrDeadlineExceeded)
		p.stop(dieWithin) // in case it is a write that waits
	})
	return p, nil
}

func (p *process) start() (err error) {
	var theirRequests *os.File
	defer func() { _ = theirRequests.Close() }()
	if theirRequests, p.requests, err = blockingPipe(); err != nil {
		return err
	}
	if p.replies, p.wake, err = blockingPipe(); err != nil {
		return err
	}
	const firstExtra = 3
	p.cmd = shell(p.command)
	p.cmd.ExtraFiles = make([]*os.File, replyDescriptor-firstExtra+1)
	p.cmd.ExtraFiles[requestDescriptor-firstExtra] = theirRequests
	p.cmd.ExtraFiles[replyDescriptor-firstExtra] = p.wake
	p.cmd.Stdout, p.cmd.Stderr, p.cmd.WaitDelay = &p.output, &p.output, dieWithin
	return p.cmd.Start()
}

// interrupt makes a read fail, once it has had all that the simulator wrote before.
func (p *process) interrupt(cause error) {
	if p.interrupted.CompareAndSwap(nil, &cause) {
		_, _ = p.wake.WriteString(wakeLine) // it fails only when nothing reads any more
	}
}

// ask writes a request, and starts the timeout for its answer.
func (p *process) ask(request []byte) error {
	p.watchdog.Reset(p.timeout)
	_, err := p.requests.Write(request)
	return err
}

// answered stops the timeout.
func (p *process) answered() { p.watchdog.Stop() }

// readLine's result is good until the next call.
func (p *process) readLine() ([]byte, error) {
	line, err := p.reader.ReadSlice('\n')
	if cause := p.interrupted.Load(); cause != nil && bytes.HasSuffix(line, []byte(wakeLine)) {
		return nil, *cause
	}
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
		_, _ = p.replies.Close(), p.wake.Close()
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
