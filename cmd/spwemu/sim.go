package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/internal/pins/device"
	"github.com/spwemu/spwemu/internal/pins/sim"
	"github.com/spwemu/spwemu/internal/run"
)

// withSims gives a command --sim, and has the simulations take part in each run that it makes.
func withSims(cmd *cobra.Command) *cobra.Command {
	var sims device.Sims
	flags, runE := cmd.Flags(), cmd.RunE
	given := flags.StringArray("sim", nil, "have the simulation that a shell command starts play a device: `NAME=COMMAND`; may be repeated")
	flags.DurationVar(&sims.Timeout, "sim-timeout", sim.DefaultTimeout, "give up a simulator that does not answer for this wall `time`")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		for _, each := range *given {
			s, err := device.ParseSim(each)
			if err != nil {
				return fmt.Errorf("--sim: %w", err)
			}
			sims.All = append(sims.All, s)
		}
		switch {
		case sims.Timeout <= 0:
			return errors.New("--sim-timeout must be above 0")
		case len(sims.All) == 0:
		case flags.Changed("temporal"):
			return errors.New("--sim runs on this machine only, since a worker starts no program that it is sent: leave out --temporal, or use --shard")
		default:
			cmd.SetContext(run.WithJoiner(cmd.Context(), sims))
		}
		return runE(cmd, args)
	}
	return cmd
}
