package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/internal/campaign/fmea"
	"github.com/spwemu/spwemu/internal/spw/units"
)

type fmeaFlags struct {
	overrides
	campaignFlags
	at           string
	order        int
	modes, parts []string
}

func fmeaCommand() *cobra.Command {
	var f fmeaFlags
	cmd := &cobra.Command{
		Use:   "fmea SCENARIO",
		Short: "Fail each link and device in turn, and name the single points of failure",
		Long: `Run a scenario with no failure, and then with each link and device failed for good.
Each case says what was lost, which requirement broke, and how long recovery took.
The scenario's own faults are set aside.`,
		Example: "  spwemu fmea redundant-ring --report ring.html\n  spwemu fmea mine.yaml --order 2 --parts links,routers --csv pairs.csv",
		Args:    oneScenario,
		RunE:    func(cmd *cobra.Command, args []string) error { return f.fmea(cmd, args[0]) },
	}
	f.addFlags(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.at, "at", "", "fail at this `time` (default: a quarter of the duration, or earlier if some traffic is over by then)")
	flags.IntVar(&f.order, "order", 1, "the `number` of failures at once: 1, or 2 for pairs too")
	flags.StringSliceVar(&f.modes, "modes", []string{"disconnect", "fail"}, "the `ways` to fail: disconnect, fail, hang, babble")
	flags.StringSliceVar(&f.parts, "parts", []string{"all"}, "fail only these `parts`: links, routers, nodes")
	f.addCampaignFlags(cmd)
	addCSVFlag(cmd)
	return cmd
}

func (f *fmeaFlags) options(cmd *cobra.Command) (o fmea.Options, err error) {
	if cmd.Flags().Changed("at") {
		at, err := units.ParseTime(f.at)
		if err != nil {
			return o, fmt.Errorf("--at: %w", err)
		}
		o.At = &at
	}
	if o.Order = f.order; o.Order != 1 && o.Order != 2 {
		return o, fmt.Errorf("--order: %d is out of range: give 1 for single failures, or 2 for pairs too", f.order)
	}
	if o.Modes, err = fmea.Choose(fmea.Modes, f.modes); err != nil {
		return o, fmt.Errorf("--modes: %w", err)
	}
	if o.Parts, err = fmea.Choose(fmea.Parts, f.parts); err != nil {
		return o, fmt.Errorf("--parts: %w", err)
	}
	return o, nil
}

func (f *fmeaFlags) fmea(cmd *cobra.Command, arg string) error {
	options, err := f.options(cmd)
	if err != nil {
		return err
	}
	doc, _, err := f.open(cmd, arg)
	if err != nil {
		return err
	}
	options.Origin = f.origin(cmd, arg)
	return f.runListed(cmd, doc, options, "at", "order", "modes", "parts")
}
