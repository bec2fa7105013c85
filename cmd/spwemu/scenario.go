package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/pins/device"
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

// addSetFlag gives --set to each command that reads a scenario.
func addSetFlag(root *cobra.Command) {
	for _, cmd := range root.Commands() {
		if strings.Contains(cmd.Use, "SCENARIO") {
			cmd.Flags().StringArray("set", nil, "change the scenario by this `PATH=VALUE`, such as network.rate=10Mbit/s; may be repeated")
		}
	}
}

// settings reads each PATH=VALUE of a flag that may be repeated.
func settings(cmd *cobra.Command, flag string) ([]scenarios.Override, error) {
	var all []scenarios.Override
	for _, setting := range cmd.Flag(flag).Value.(pflag.SliceValue).GetSlice() {
		o, err := scenarios.ParseOverride("--"+flag, setting)
		if err != nil {
			return nil, err
		}
		all = append(all, o)
	}
	return all, nil
}

// open reads a scenario and lays the flags over it: --set, and then the others.
func (o overrides) open(cmd *cobra.Command, arg string) (*scenarios.Document, *model.Scenario, error) {
	set, err := settings(cmd, "set")
	if err != nil {
		return nil, nil, err
	}
	doc, err := scenarios.Open(arg, cmd.InOrStdin())
	if err == nil && len(set) > 0 {
		doc, _, err = doc.With(set...)
	}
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
	if err == nil {
		err = device.SimsOf(cmd.Context()).Check(sc)
	}
	return doc, sc, err
}
