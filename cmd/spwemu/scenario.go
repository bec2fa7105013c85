package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw/units"
	"github.com/spwemu/spwemu/scenarios"
)

// oneScenario checks the argument of a command that takes a scenario.
func oneScenario(cmd *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("%s takes one scenario: a file, - for standard input, or a name from `spwemu scenarios`", cmd.CommandPath())
	}
	return nil
}

// overrides is the flags that replace a scenario's own values.
type overrides struct{ seed, duration string }

// addFlags is for the commands that take both in their plain sense.
func (o *overrides) addFlags(cmd *cobra.Command) {
	cmd.Flags().StringVar(&o.seed, "seed", "", "replace the scenario's seed with this `number`")
	cmd.Flags().StringVar(&o.duration, "duration", "", "replace the scenario's duration with this `time`, such as 10ms")
}

// open reads a scenario and lays the flags over it.
func (o overrides) open(cmd *cobra.Command, arg string) (*scenarios.Document, *model.Scenario, error) {
	doc, err := scenarios.Open(arg, cmd.InOrStdin())
	if err != nil {
		return nil, nil, err
	}
	if cmd.Flags().Changed("seed") {
		seed, err := units.ParseSeed(o.seed)
		if err != nil {
			return nil, nil, fmt.Errorf("--seed: %w", err)
		}
		doc.Seed = &seed
	}
	if cmd.Flags().Changed("duration") {
		if err := doc.SetDuration(o.duration); err != nil {
			return nil, nil, fmt.Errorf("--duration: %w", err)
		}
	}
	sc, err := doc.Resolve()
	return doc, sc, err
}
