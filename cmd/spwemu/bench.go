package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/bench"
	"github.com/spwemu/spwemu/internal/campaign/benchpage"
	"github.com/spwemu/spwemu/internal/output/report"
)

type benchFlags struct {
	parts       []string
	quick, json bool
}

func benchCommand() *cobra.Command {
	var f benchFlags
	cmd := &cobra.Command{
		Use:   "bench",
		Short: "Measure what a router carries, and how fast the emulator runs",
		Long: `Measure what a router carries, and how fast the emulator runs.

  router    codes and packets a second through one emulated router, and their latency
  paper     latency and link load against the rate of interrupts, beside published figures
  emulator  the speed of each engine on this machine

The first two are in emulated time, and so the same on every machine.`,
		Example: "  spwemu bench\n  spwemu bench --parts paper\n  spwemu bench --parts router,emulator --quick --json",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) > 0 {
				return fmt.Errorf("bench takes no argument, so not %q: choose with --parts, or time a scenario with spwemu run", args[0])
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, _ []string) error { return f.run(cmd) },
	}
	flags := cmd.Flags()
	flags.StringSliceVar(&f.parts, "parts", nil, "measure only these `parts`: router, paper, emulator")
	flags.BoolVar(&f.quick, "quick", false, "make fewer and shorter runs, for rough figures")
	flags.BoolVar(&f.json, "json", false, "print the figures as one JSON object")
	flags.String("report", "", "write the figures as curves to this `file`, as one HTML page")
	return cmd
}

func (f *benchFlags) run(cmd *cobra.Command) error {
	options := bench.Options{Quick: f.quick}
	for _, name := range f.parts {
		part, err := bench.ParsePart(name)
		if err != nil {
			return fmt.Errorf("--parts: %w", err)
		}
		options.Parts = append(options.Parts, part)
	}
	files, err := createFiles(cmd, "", "report")
	if err != nil {
		return err
	}
	defer files.discard()
	finishOnStop(cmd)
	bar := newProgress(cmd.ErrOrStderr())
	options.Progress = func(share float64, what string) { bar.update(share, func() string { return what }) }
	r, err := bench.Run(cmd.Context(), options)
	bar.clear()
	if err != nil {
		return err
	}
	err = files.finish("report", func(w io.Writer) error {
		return benchpage.Write(w, r, report.Source{Command: repeatCommand(cmd, []string{"parts", "quick"})})
	})
	if err = errors.Join(err, show(cmd, f.json, r)); err == nil && !r.Complete {
		return errNotPassed
	}
	return err
}
