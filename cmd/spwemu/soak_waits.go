package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/internal/campaign/soak"
	"github.com/spwemu/spwemu/internal/campaign/soak/tally"
	"github.com/spwemu/spwemu/internal/text"
)

// However short --for is, the first run and the shrinking may take this long.
const (
	surveyGrace = 3 * time.Second
	shrinkGrace = 10 * time.Second
)

// survey makes a campaign ready, within the limit of --for if there is one.
func survey(cmd *cobra.Command, spec soak.Spec, limit time.Duration) (*soak.Campaign, error) {
	ctx := cmd.Context()
	if limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, max(limit, surveyGrace))
		defer cancel()
	}
	bar := newProgress(cmd.ErrOrStderr())
	campaign, err := soak.New(ctx, spec, bar.saying("of a first run, to find where to aim"))
	bar.clear()
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return nil, fmt.Errorf("--for: one run takes longer than %s: raise it, or shorten the runs with --duration", limit)
	case err != nil:
		return nil, unlessStopped(cmd, err)
	default:
		return campaign, nil
	}
}

// investigate shrinks the failures until Ctrl-C, and for a tenth of the limit of --for.
func investigate(cmd *cobra.Command, c *soak.Campaign, s *soak.Summary, failures []*tally.Failure, limit time.Duration) error {
	if len(failures) == 0 {
		return nil
	}
	fmt.Fprintf(cmd.ErrOrStderr(), "shrinking %s\n", text.Count(len(failures), "finding"))
	ctx := cmd.Context()
	if ctx.Err() != nil { // whoever stops a campaign still wants what it found
		ctx, limit = context.WithoutCancel(ctx), shrinkGrace
	}
	if limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, max(limit/10, shrinkGrace))
		defer cancel()
	}
	bar := newProgress(cmd.ErrOrStderr())
	defer bar.clear()
	return c.Investigate(ctx, s, failures, bar.saying("of the findings shrunk"))
}

// unlessStopped makes an early Ctrl-C inconclusive, not bad input.
func unlessStopped(cmd *cobra.Command, err error) error {
	if cmd.Context().Err() == nil {
		return err
	}
	fmt.Fprintln(cmd.ErrOrStderr(), "stopped before the first run")
	return errNotPassed
}
