package main

import (
	"os"
	"strings"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"github.com/spf13/cobra"
)

func TestWhatSignalsDoToACommand(t *testing.T) {
	type sent struct {
		at     time.Duration
		signal os.Signal
	}
	const takes = time.Minute // the command, whatever its context does
	ctrlC, later := sent{0, os.Interrupt}, 2*time.Second
	for name, c := range map[string]struct {
		finishes bool
		signals  []sent
		code     int
		endsBy   time.Duration
		says     string
	}{
		"none":             {false, nil, exitPass, takes, ""},
		"with no result":   {false, []sent{ctrlC}, exitFail, time.Second, stoppedEarly},
		"with a result":    {true, []sent{ctrlC}, exitPass, takes, "stopping"},
		"twice at once":    {true, []sent{ctrlC, {time.Millisecond, os.Interrupt}}, exitPass, takes, "stopping"},
		"others, later":    {true, []sent{{0, syscall.SIGTERM}, {later, syscall.SIGTERM}, {later, syscall.SIGHUP}}, exitPass, takes, "stopping"},
		"a second, later":  {true, []sent{ctrlC, {later, os.Interrupt}}, exitKilled, later, "stopping"},
		"the first, later": {true, []sent{{later, os.Interrupt}}, exitPass, takes, "stopping"},
	} {
		synctest.Test(t, func(t *testing.T) {
			ctx, s := newStopper(t.Context())
			if cmd := new(cobra.Command); c.finishes {
				cmd.SetContext(ctx)
				finishOnStop(cmd)
			}
			done, signals, began := make(chan int, 1), make(chan os.Signal, len(c.signals)), time.Now()
			time.AfterFunc(takes, func() { done <- exitPass })
			for _, one := range c.signals {
				time.AfterFunc(one.at, func() { signals <- one.signal })
			}
			var said strings.Builder
			code := s.await(done, signals, &said)
			if took := time.Since(began); code != c.code || took > c.endsBy || !strings.HasPrefix(said.String(), c.says) {
				t.Errorf("%s: exit %d after %s, saying %q", name, code, took, &said)
			}
			if stopped := ctx.Err() != nil; stopped != (c.signals != nil) {
				t.Errorf("%s: the context ends with %v", name, ctx.Err())
			}
		})
	}
}
