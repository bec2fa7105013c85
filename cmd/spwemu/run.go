package main

import (
	"fmt"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/outfile"
	"github.com/spwemu/spwemu/internal/result"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/trace"
)

type runFlags struct {
	overrides
	engine, pace string
	json         bool
	events       string
}

func runCommand() *cobra.Command {
	var f runFlags
	cmd := &cobra.Command{
		Use:     "run SCENARIO",
		Short:   "Run a scenario once and give a verdict",
		Example: "  spwemu run redundant-ring\n  spwemu run mine.yaml --engine inline --seed 7 --json",
		Args:    oneScenario,
		RunE:    func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.StringVar(&f.seed, "seed", "", "replace the scenario's seed with this `number`")
	flags.StringVar(&f.duration, "duration", "", "replace the scenario's duration with this `time`, such as 10ms")
	flags.StringVar(&f.engine, "engine", string(actors.Actors), "the `engine`: actors, inline or free")
	flags.StringVar(&f.pace, "pace", "", "emulated seconds for each wall second: a `number`, or max (default 1; max on inline)")
	flags.BoolVar(&f.json, "json", false, "print the result as one JSON object")
	flags.StringVar(&f.events, "events", "", "write every event to this `file`, as JSON Lines")
	return cmd
}

func (f *runFlags) options(cmd *cobra.Command) (o run.Options, err error) {
	o.Logger = logger(cmd, zerolog.WarnLevel)
	if o.Engine, err = actors.ParseKind(f.engine); err != nil {
		return o, fmt.Errorf("--engine: %w", err)
	}
	if cmd.Flags().Changed("pace") {
		if o.Pace, err = actors.ParsePace(f.pace); err != nil {
			return o, fmt.Errorf("--pace: %w", err)
		}
	}
	return o, nil
}

func (f *runFlags) run(cmd *cobra.Command, arg string) error {
	options, err := f.options(cmd)
	if err != nil {
		return err
	}
	_, sc, err := f.open(cmd, arg)
	if err != nil {
		return err
	}
	var events *outfile.File
	if f.events != "" {
		if events, err = outfile.Create(f.events); err != nil {
			return fmt.Errorf("--events: %w", err)
		}
		defer events.Discard()
		options.Observers = append(options.Observers, trace.NewLines(sc, events))
	}
	bar := newProgress(cmd.ErrOrStderr())
	options.Progress = func(now spw.Time) {
		bar.update(float64(now)/float64(sc.Duration), func() string { return now.Rough() + " of " + sc.Duration.Rough() })
	}
	r, err := run.Run(cmd.Context(), sc, options)
	bar.clear()
	if err != nil {
		return err
	}
	if err := show(cmd, f.json, r); err != nil {
		return err
	}
	if events != nil {
		if err := events.Commit(); err != nil {
			return fmt.Errorf("--events: %w", err)
		}
	}
	if r.Verdict != result.Pass {
		return errNotPassed
	}
	return nil
}
