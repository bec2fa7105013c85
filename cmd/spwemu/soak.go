package main

import (
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/campaign/folder"
	"github.com/spwemu/spwemu/internal/campaign/soak"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/spw/units"
	"github.com/spwemu/spwemu/internal/text"
	"github.com/spwemu/spwemu/scenarios"
)

type soakFlags struct {
	overrides
	summaryFlags
	crewFlags
	runs, period, shard, engine string
	kinds                       []string
}

func soakCommand() *cobra.Command {
	var f soakFlags
	cmd := &cobra.Command{
		Use:   "soak SCENARIO",
		Short: "Search many fault plans, and save the smallest scenario for each failure",
		Example: "  spwemu soak redundant-ring\n  spwemu soak mine.yaml --faults all --for 8h --out night\n" +
			"  spwemu soak mine.yaml --runs 1000000 --shard 3/16 --out shard-3",
		Args: oneScenario,
		RunE: func(cmd *cobra.Command, args []string) error { return f.soak(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.StringVar(&f.runs, "runs", "", "the `number` of runs, over all shards (default 1000, or no limit with --for)")
	flags.StringVar(&f.period, "for", "", "stop after this `time` on the wall clock, such as 10min")
	flags.StringSliceVar(&f.kinds, "faults", nil, "the `kinds` of fault to draw, or all (default: the scenario's, or disconnect,parity_error)")
	flags.StringVar(&f.seed, "seed", "", "the seed of the first run, a `number` (default: the scenario's)")
	flags.StringVar(&f.duration, "duration", "", "replace the duration of each run with this `time`")
	flags.StringVar(&f.engine, "engine", string(actors.Inline), "the `engine`: inline, actors or free")
	flags.IntVar(&f.jobs, "jobs", 0, "the `number` of batches at once (default: one for each core; 64 on Temporal)")
	flags.StringVar(&f.temporal, "temporal", "", "have the runs made by the workers of the Temporal server at this `address`")
	flags.StringVar(&f.shard, "shard", "1/1", "make only this share of the runs, `I/N`, for merge to join")
	f.add(cmd, "keep progress and reproducers in this `folder`, and resume from it")
	return cmd
}

func (f *soakFlags) spec(cmd *cobra.Command, arg string) (spec soak.Spec, doc *scenarios.Document, err error) {
	if spec.Engine, err = actors.ParseKind(f.engine); err != nil {
		return spec, nil, fmt.Errorf("--engine: %w", err)
	}
	if spec.Shard, err = soak.ParseShard(f.shard); err != nil {
		return spec, nil, fmt.Errorf("--shard: %w", err)
	}
	if doc, _, err = f.open(cmd, arg); err != nil {
		return spec, nil, err
	}
	if cmd.Flags().Changed("faults") {
		if doc.Soak == nil {
			doc.Soak = &scenarios.Soak{}
		}
		if doc.Soak.Faults, err = scenarios.ParseKinds(f.kinds); err != nil {
			return spec, nil, fmt.Errorf("--faults: %w", err)
		}
	}
	spec.Scenario = string(doc.Marshal())
	return spec, doc, nil
}

func (f *soakFlags) sitting(cmd *cobra.Command) (s folder.Sitting, err error) {
	if cmd.Flags().Changed("runs") {
		if s.Runs, err = units.ParseInt(f.runs); err != nil || s.Runs < 1 {
			return s, fmt.Errorf("--runs: %q is no number of runs: give a whole number from 1", f.runs)
		}
	}
	if cmd.Flags().Changed("for") {
		if s.For, err = time.ParseDuration(f.period); err != nil { // it reads 10m and 1h30m
			var period spw.Time
			if period, err = units.ParseTime(f.period); err != nil {
				return s, fmt.Errorf("--for: %w", err)
			}
			s.For = time.Duration(period / spw.Nanosecond)
		}
		if s.For <= 0 {
			return s, errors.New("--for: give a time above 0, such as 10min")
		}
	}
	return s, f.check(cmd)
}

func (f *soakFlags) soak(cmd *cobra.Command, arg string) error {
	sitting, err := f.sitting(cmd)
	if err != nil {
		return err
	}
	spec, doc, err := f.spec(cmd, arg)
	if err != nil {
		return err
	}
	finishOnStop(cmd)
	began := time.Now()
	campaign, err := survey(cmd, spec, sitting.For)
	if err != nil {
		return doc.Locate(err)
	}
	if f.limit = sitting.For; f.limit > 0 {
		sitting.For = max(f.limit-time.Since(began), 1)
	}
	crew, release, err := f.hire(cmd, campaign)
	if err != nil {
		return unlessStopped(cmd, err)
	}
	defer release()
	sitting.Crew = crew
	record := folder.NewRecord(campaign)
	if f.out != "" {
		kept, err := folder.Open(f.out, campaign)
		if err != nil {
			return fmt.Errorf("--out: %w", err)
		}
		defer kept.Close()
		if record, sitting.Save = kept.Record, kept.Save; record.Tally.Runs > 0 {
			fmt.Fprintf(cmd.ErrOrStderr(), "resuming after %s\n", text.Count(record.Tally.Runs, "run"))
		}
	}
	files, err := f.create(cmd, f.out)
	if err != nil {
		return err
	}
	defer files.discard()
	if f.out == "" && spec.Shard != soak.Whole {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning: merge cannot join a shard that has no --out")
	}
	bar := newProgress(cmd.ErrOrStderr())
	sitting.Watch = func(share float64) {
		bar.update(share, func() string {
			return fmt.Sprintf("%s, %d failed", text.Count(record.Tally.Runs, "run"), record.Tally.Failed)
		})
	}
	err = record.Advance(cmd.Context(), sitting)
	bar.clear()
	if err != nil {
		return err
	}
	return f.conclude(cmd, campaign, record, files)
}
