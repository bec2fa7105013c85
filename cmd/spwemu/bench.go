package main

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/bench"
	"github.com/spwemu/spwemu/internal/campaign/benchpage"
	"github.com/spwemu/spwemu/internal/output/report"
)

type benchFlags struct {
	parts       []string
	router      string
	quick, json bool
}

func benchCommand() *cobra.Command {
	var f benchFlags
	cmd := &cobra.Command{
		Use:   "bench [SCENARIO]",
		Short: "Measure what a router carries, and how fast the emulator runs",
		Long: `Measure what a router carries, and how fast the emulator runs.

  router    codes and packets a second through one emulated router, and their latency
  paper     latency and link load against the rate of interrupts, beside published figures
  emulator  the speed of each engine on this machine

The first two are in emulated time, and so the same on every machine.
With a scenario and --router, it measures that router, with its options, ports and link rates.`,
		Example: "  spwemu bench\n  spwemu bench --parts paper\n  spwemu bench --parts router,emulator --quick --json\n  spwemu bench plato --router hub-a",
		Args:    checkBenchArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return f.run(cmd) },
	}
	flags := cmd.Flags()
	flags.StringSliceVar(&f.parts, "parts", nil, "measure only these `parts`: router, paper, emulator")
	flags.StringVar(&f.router, "router", "", "measure the scenario's router of this `name`")
	flags.BoolVar(&f.quick, "quick", false, "make fewer and shorter runs, for rough figures")
	flags.BoolVar(&f.json, "json", false, "print the figures as one JSON object")
	flags.String("report", "", "write the figures as curves to this `file`, as one HTML page")
	return cmd
}

func checkBenchArgs(cmd *cobra.Command, args []string) error {
	switch given := cmd.Flags().Changed; {
	case len(args) == 0 && !given("router") && !given("set"):
		return nil
	case len(args) != 1:
		return oneScenario(cmd, args)
	case !given("router"):
		return fmt.Errorf("bench measures one router of %q: add --router NAME, or time a scenario with spwemu run", args[0])
	case given("parts") && !strings.EqualFold(cmd.Flag("parts").Value.String(), "[router]"):
		return errors.New("--parts: a scenario's router has only the part router: leave the flag out")
	default:
		return nil
	}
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
	source := report.Source{Command: repeatCommand(cmd, []string{"parts", "quick", "router"})}
	arg := cmd.Flags().Arg(0)
	if cmd.Flags().NArg() > 0 {
		doc, sc, err := overrides{}.open(cmd, arg)
		if err != nil {
			return err
		}
		options.Scenario, options.Router, source.Scenario = sc, f.router, doc.Marshal()
	}
	files, err := createFiles(cmd, arg, "report")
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
	err = files.finish("report", func(w io.Writer) error { return benchpage.Write(w, r, withSaved(cmd, source)) })
	if err = errors.Join(err, show(cmd, f.json, r)); err == nil && !r.Complete {
		return errNotPassed
	}
	return err
}
