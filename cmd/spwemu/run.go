package main

import (
	"errors"
	"fmt"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/output/report"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

type runFlags struct {
	overrides
	engine, pace string
	json         bool
}

func runCommand() *cobra.Command {
	var f runFlags
	cmd := &cobra.Command{
		Use:     "run SCENARIO",
		Short:   "Run a scenario once and give a verdict",
		Example: "  spwemu run redundant-ring --report ring.html\n  spwemu run mine.yaml --engine inline --seed 7 --json",
		Args:    oneScenario,
		RunE:    func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	f.addFlags(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.engine, "engine", string(actors.Actors), "the `engine`: actors, inline or free")
	flags.StringVar(&f.pace, "pace", "", "emulated seconds for each wall second: a `number`, or max (default 1; max on inline)")
	flags.BoolVar(&f.json, "json", false, "print the result as one JSON object")
	addOutputFlags(cmd)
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
	doc, sc, err := f.open(cmd, arg)
	if err != nil {
		return err
	}
	outputs, err := openOutputs(cmd, arg, sc, &options)
	if err != nil {
		return err
	}
	defer outputs.discard()
	if options.Setup, err = run.NewSetup(sc); err != nil {
		return doc.Locate(err)
	}
	finishOnStop(cmd)
	bar := newProgress(cmd.ErrOrStderr())
	options.Progress = func(now spw.Time) { bar.emulated(now, sc.Duration) }
	r, err := run.Run(cmd.Context(), sc, options)
	if err == nil && outputs.recorder != nil && options.Engine != actors.Free && cmd.Context().Err() == nil && outputs.recorder.Missed(r) {
		bar.clear()
		fmt.Fprintln(cmd.ErrOrStderr(), "running again, to record the events round a violation that was found late; Ctrl-C does without them")
		bar = newProgress(cmd.ErrOrStderr())
		outputs.recorder.Retake(r, func(o spw.Observer) (*result.Result, error) {
			return run.Run(cmd.Context(), sc, run.Options{Setup: options.Setup, Trace: true, Sparse: true, Observers: []spw.Observer{o}, Progress: options.Progress})
		})
	}
	bar.clear()
	if err != nil {
		return doc.Locate(err)
	}
	source := func() report.Source {
		command := repeatCommand(cmd, []string{"duration", "engine", "pace"}, "--seed", fmt.Sprint(sc.Seed))
		return report.Source{Command: command, Scenario: doc.Marshal()}
	}
	if err := errors.Join(outputs.write(r, source), show(cmd, f.json, r)); err != nil {
		return err
	}
	if r.Verdict == result.Fail && options.Engine == actors.Free {
		pointToExplore(cmd)
	}
	if r.Verdict != result.Pass {
		return errNotPassed
	}
	return nil
}
