package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/campaign/explore"
	"github.com/spwemu/spwemu/internal/campaign/fmea"
	"github.com/spwemu/spwemu/internal/campaign/folder"
	"github.com/spwemu/spwemu/internal/campaign/soak"
	"github.com/spwemu/spwemu/internal/campaign/sweep"
	"github.com/spwemu/spwemu/internal/text"
	"github.com/spwemu/spwemu/scenarios"
)

// campaignKinds is what merge and worker serve.
var campaignKinds = campaign.Kinds{soak.Kind, fmea.Kind, sweep.Kind, explore.Kind}

// prepareGrace is how long a campaign may take to prepare, however short --for is.
const prepareGrace = 3 * time.Second

// campaignFlags is what every kind of campaign takes.
type campaignFlags struct {
	summaryFlags
	poolFlags
	shard string
	// bounds is for the flags of a kind that has --runs or --for.
	bounds folder.Bounds
}

func (f *campaignFlags) addCampaignFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.IntVar(&f.jobs, "jobs", 0, "the `number` of batches at once (default: one for each core; 64 on Temporal)")
	flags.StringVar(&f.temporal, "temporal", "", "have the runs made by the workers of the Temporal server at this `address`")
	flags.StringVar(&f.shard, "shard", "1/1", "make only this share of the runs, `I/N`, for merge to join")
	f.addSummaryFlags(cmd, "keep progress and reproducers in this `folder`, and resume from it", cmd.Name())
}

// runCampaign takes a campaign from its Spec, of which it fills in the scenario and
// the shard, to its exit code. repeat is the command that makes it again.
func (f *campaignFlags) runCampaign(cmd *cobra.Command, doc *scenarios.Document, spec campaign.Spec, repeat func(*folder.Record) string) (err error) {
	spec.Scenario = string(doc.Marshal())
	if spec.Shard, err = campaign.ParseShard(f.shard); err != nil {
		return fmt.Errorf("--shard: %w", err)
	}
	if err := f.checkJobs(cmd); err != nil {
		return err
	}
	began := time.Now()
	runner, err := campaignKinds.Open(spec)
	if err != nil {
		return doc.Locate(err)
	}
	files, err := f.createOutputs(cmd, f.out)
	if err != nil {
		return err
	}
	defer files.discard()
	finishOnStop(cmd)
	session, release, err := f.start(cmd, runner, began)
	end := ending{runner: runner, record: folder.NewRecord(runner), files: files, limit: f.bounds.For, repeat: repeat}
	if err != nil && cmd.Context().Err() != nil {
		return f.conclude(cmd, end) // with no runs, and the folder as it was
	} else if err != nil {
		return doc.Locate(err)
	}
	defer release()
	if f.out != "" {
		kept, err := folder.Open(f.out, runner)
		if err != nil {
			return fmt.Errorf("--out: %w", err)
		}
		defer kept.Close()
		end.record, session.Save = kept.Record, kept.Save
		if end.resumed = kept.Record.Part.Cases() > 0; end.resumed {
			fmt.Fprintf(cmd.ErrOrStderr(), "resuming after %s\n", text.Count(kept.Record.Part.Cases(), "run"))
		}
	} else if spec.Shard != campaign.Whole {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning: merge cannot join a shard that has no --out")
	}
	if err := advance(cmd, end.record, session); err != nil {
		return err
	}
	return f.conclude(cmd, end)
}

// start prepares the campaign and finds who will run it. The time since began
// counts towards --for.
func (f *campaignFlags) start(cmd *cobra.Command, runner *campaign.Runner, began time.Time) (s folder.Session, release func(), err error) {
	if err := prepare(cmd, runner, f.bounds.For); err != nil {
		return s, nil, err
	}
	if runner.Notice != "" {
		fmt.Fprintln(cmd.ErrOrStderr(), runner.Notice)
	}
	if s.Bounds, s.Cases = f.bounds, runner.Cases; s.For > 0 {
		s.For = max(s.For-time.Since(began), 1)
	}
	s.Pool, release, err = f.pool(cmd, runner)
	return s, release, err
}

// prepare keeps within the limit of --for, if there is one.
func prepare(cmd *cobra.Command, runner *campaign.Runner, limit time.Duration) error {
	ctx := cmd.Context()
	if limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, max(limit, prepareGrace))
		defer cancel()
	}
	bar := newProgress(cmd.ErrOrStderr())
	defer bar.clear()
	err := runner.Prepare(ctx, bar.saying(cmp.Or(runner.Kind.Preparing, "of a first run, to find where to aim")))
	if errors.Is(err, context.DeadlineExceeded) {
		return fmt.Errorf("--for: one run takes longer than %s: raise it, or shorten the runs with --duration", limit)
	}
	return err
}

func advance(cmd *cobra.Command, record *folder.Record, s folder.Session) error {
	bar := newProgress(cmd.ErrOrStderr())
	defer bar.clear()
	s.Watch = func(share float64) { bar.update(share, record.Part.String) }
	return record.Advance(cmd.Context(), s)
}
