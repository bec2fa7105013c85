package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/output/report"
	"github.com/spwemu/spwemu/internal/pins/conform"
	"github.com/spwemu/spwemu/internal/pins/sim"
	"github.com/spwemu/spwemu/internal/spw/units"
)

type conformFlags struct {
	conform.Options
	rate, interruptTimeout string
	json                   bool
}

func conformCommand() *cobra.Command {
	var f conformFlags
	cmd := &cobra.Command{
		Use:   "conform --sim COMMAND",
		Short: "Test your own VHDL or Verilog core against the standard",
		Long: `Test your own VHDL or Verilog core against ECSS-E-ST-50-12C Rev.1, at its pins.

COMMAND is run by the shell, and starts a simulation whose bench holds the adapter
that spwemu hdl prints. Each check cites its clause, and gives what it measured.`,
		Example: "  spwemu conform --sim 'vvp bench.vvp' --echo\n  spwemu conform --sim 'ghdl -r router_bench' --router",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) > 0 {
				return fmt.Errorf("conform takes no argument, so not %q: put the whole of --sim's command in quotes", args[0])
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, _ []string) error { return f.run(cmd) },
	}
	flags := cmd.Flags()
	flags.StringVar(&f.Sim.Command, "sim", "", "the shell `command` that starts the simulation")
	flags.DurationVar(&f.Sim.Timeout, "sim-timeout", sim.DefaultTimeout, "give up a simulator that does not answer for this wall `time`")
	flags.BoolVar(&f.Echo, "echo", false, "the bench sends back what the core receives: check packets too")
	flags.BoolVar(&f.Router, "router", false, "the core is a router: check addresses, time-codes and interrupts too")
	flags.IntVar(&f.Ports, "ports", 0, "test ports 1 to `N` (default all of the adapter's)")
	flags.StringVar(&f.rate, "rate", "10Mbit/s", "send to the core at this `rate` in Run")
	flags.StringVar(&f.interruptTimeout, "interrupt-timeout", "", "the `time` that the router's interrupt timeout is set to (default: measure it, up to 1ms)")
	flags.StringSliceVar(&f.Only, "only", nil, "make only these `checks`")
	flags.StringSliceVar(&f.Skip, "skip", nil, "leave out these `checks`")
	flags.BoolVar(&f.json, "json", false, "print the result as one JSON object")
	flags.String("junit", "", "write the verdict to this `file`, as JUnit XML")
	flags.String("report", "", "write a report to this `file`, as one HTML page")
	return cmd
}

func (f *conformFlags) parse(cmd *cobra.Command) (err error) {
	switch {
	case f.Sim.Command == "":
		return errors.New("give the command that starts your simulation, as in --sim 'vvp bench.vvp'")
	case f.Sim.Timeout <= 0:
		return errors.New("--sim-timeout must be above 0")
	case cmd.Flags().Changed("ports") && f.Ports < 1:
		return errors.New("--ports must be 1 or more")
	}
	if f.Rate, err = units.ParseRate(f.rate); err != nil {
		return fmt.Errorf("--rate: %w", err)
	}
	if cmd.Flags().Changed("interrupt-timeout") {
		if f.InterruptTimeout, err = units.ParseTime(f.interruptTimeout); err != nil {
			return fmt.Errorf("--interrupt-timeout: %w", err)
		}
	}
	return nil
}

func (f *conformFlags) run(cmd *cobra.Command) error {
	if err := f.parse(cmd); err != nil {
		return err
	}
	files, err := createFiles(cmd, "", "junit", "report")
	if err != nil {
		return err
	}
	defer files.discard()
	finishOnStop(cmd)
	bar := newProgress(cmd.ErrOrStderr())
	f.Progress = func(share float64, name string) { bar.update(share, func() string { return name }) }
	r, err := conform.Run(cmd.Context(), f.Options)
	bar.clear()
	if err != nil {
		return err
	}
	source := report.Source{Command: repeatCommand(cmd, []string{"sim-timeout", "echo", "router", "ports", "rate", "interrupt-timeout", "only", "skip"})}
	err = files.finish("report", func(w io.Writer) error { return r.Report(w, source) })
	if err = errors.Join(err, files.finish("junit", r.JUnit().Write), show(cmd, f.json, r)); err == nil && r.Verdict != result.Pass {
		return errNotPassed
	}
	return err
}
