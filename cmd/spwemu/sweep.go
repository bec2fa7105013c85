package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/internal/campaign/sweep"
	"github.com/spwemu/spwemu/internal/spw/units"
)

type sweepFlags struct {
	overrides
	campaignFlags
	seeds string
}

func sweepCommand() *cobra.Command {
	var f sweepFlags
	cmd := &cobra.Command{
		Use:   "sweep SCENARIO",
		Short: "Run every combination of some values, and show where the verdict turns",
		Long: `Run a scenario with every combination of some values, and show how its figures move
and where its verdict turns. It exits with 0 once every point has run, whatever their verdicts.`,
		Example: "  spwemu sweep redundant-ring --vary network.rate=10Mbit/s,50Mbit/s,200Mbit/s\n" +
			"  spwemu sweep mine.yaml --vary traffic.science.every=1ms,2ms --seeds 10 --csv points.csv",
		Args: oneScenario,
		RunE: func(cmd *cobra.Command, args []string) error { return f.sweep(cmd, args[0]) },
	}
	f.addFlags(cmd)
	cmd.Flags().StringArray("vary", nil, "try each value of this `PATH=A,B,C`, with a path as for --set; may be repeated")
	cmd.Flags().StringVar(&f.seeds, "seeds", "1", "run each combination with this `number` of seeds, from the scenario's on")
	f.addCampaignFlags(cmd)
	addCSVFlag(cmd)
	return cmd
}

func (f *sweepFlags) options(cmd *cobra.Command) (o sweep.Options, err error) {
	if o.Seeds, err = units.ParseInt(f.seeds); err != nil || o.Seeds < 1 {
		return o, fmt.Errorf("--seeds: %q is no number of seeds: give a whole number from 1", f.seeds)
	}
	lists, err := settings(cmd, "vary")
	if err != nil {
		return o, err
	}
	if len(lists) == 0 && !cmd.Flags().Changed("seeds") {
		return o, errors.New("spwemu sweep has nothing to vary: add --vary PATH=A,B,C, such as network.rate=10Mbit/s,100Mbit/s, or --seeds N")
	}
	o.Vary = make([]sweep.Axis, len(lists))
	for i, list := range lists {
		if o.Vary[i], err = sweep.NewAxis(list); err != nil {
			break
		}
	}
	return o, err
}

func (f *sweepFlags) sweep(cmd *cobra.Command, arg string) error {
	options, err := f.options(cmd)
	if err != nil {
		return err
	}
	doc, _, err := f.open(cmd, arg)
	if err != nil {
		return err
	}
	options.Origin = f.origin(cmd, arg)
	return f.runListed(cmd, doc, options, "vary", "seeds")
}
