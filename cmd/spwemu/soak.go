package main

import (
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/campaign/folder"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/spw/units"
	"github.com/spwemu/spwemu/scenarios"
)

type soakFlags struct {
	overrides
	campaignFlags
	runs, period, engine string
	kinds                []string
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
	f.addCampaignFlags(cmd)
	return cmd
}

func (f *soakFlags) parseBounds(cmd *cobra.Command) (s folder.Bounds, err error) {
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
	return s, nil
}

func (f *soakFlags) soak(cmd *cobra.Command, arg string) (err error) {
	if f.bounds, err = f.parseBounds(cmd); err != nil {
		return err
	}
	var spec campaign.Spec
	if spec.Engine, err = actors.ParseKind(f.engine); err != nil {
		return fmt.Errorf("--engine: %w", err)
	}
	doc, _, err := f.open(cmd, arg)
	if err != nil {
		return err
	}
	if err := setKinds(cmd, doc, f.kinds); err != nil {
		return err
	}
	return f.runCampaign(cmd, doc, spec, func(r *folder.Record) string {
		// --for, or a resumed folder, would not give these runs again.
		return repeatCommand(cmd, []string{"faults", "seed", "duration", "engine", "shard"}, "--runs", fmt.Sprint(r.Reach()))
	})
}

// setKinds lays --faults over a scenario.
func setKinds(cmd *cobra.Command, doc *scenarios.Document, kinds []string) (err error) {
	if !cmd.Flags().Changed("faults") {
		return nil
	}
	if doc.Soak == nil {
		doc.Soak = &scenarios.Soak{}
	}
	if doc.Soak.Faults, err = scenarios.ParseKinds(kinds); err != nil {
		return fmt.Errorf("--faults: %w", err)
	}
	return nil
}
