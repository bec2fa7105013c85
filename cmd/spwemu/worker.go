package main

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/internal/campaign/soak"
	"github.com/spwemu/spwemu/internal/campaign/temporal"
)

const mostJobs = 4096

// crewFlags is who makes the runs, for soak and worker alike.
type crewFlags struct {
	temporal string
	jobs     int
}

func (f *crewFlags) check(cmd *cobra.Command) error {
	if cmd.Flags().Changed("jobs") && (f.jobs < 1 || f.jobs > mostJobs) {
		return fmt.Errorf("--jobs: %d is out of range: give 1 to %d", f.jobs, mostJobs)
	}
	return nil
}

func (f *crewFlags) cores() int { return cmp.Or(f.jobs, runtime.GOMAXPROCS(0)) }

func (f *crewFlags) dial(cmd *cobra.Command) (*temporal.Server, error) {
	server, err := temporal.Dial(cmd.Context(), f.temporal, logger(cmd, zerolog.InfoLevel))
	if err != nil {
		return nil, fmt.Errorf("--temporal: %w", err)
	}
	return server, nil
}

// hire gives a campaign its crew, and the way to let it go.
func (f *crewFlags) hire(cmd *cobra.Command, c *soak.Campaign) (crew soak.Crew, release func(), err error) {
	if !cmd.Flags().Changed("temporal") {
		return c.Cores(f.cores()), func() {}, nil
	}
	server, err := f.dial(cmd)
	if err != nil {
		return crew, nil, err
	}
	if crew, err = server.Crew(cmd.Context(), c, cmp.Or(f.jobs, temporal.DefaultJobs)); err != nil {
		server.Close()
	}
	return crew, server.Close, err
}

func workerCommand() *cobra.Command {
	var f crewFlags
	cmd := &cobra.Command{
		Use:     "worker --temporal ADDR",
		Short:   "Make the runs of soak campaigns that are sent through Temporal",
		Example: "  spwemu worker --temporal localhost:7233",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if f.temporal == "" {
				return errors.New("spwemu worker needs a Temporal server: add --temporal HOST:PORT")
			}
			if err := f.check(cmd); err != nil {
				return err
			}
			server, err := f.dial(cmd)
			if err != nil {
				return err
			}
			defer server.Close()
			finishOnStop(cmd)
			return server.Serve(cmd.Context(), f.cores())
		},
	}
	cmd.Flags().StringVar(&f.temporal, "temporal", "", "the Temporal server's `address`: HOST:PORT, or HOST:PORT/NAMESPACE")
	cmd.Flags().IntVar(&f.jobs, "jobs", 0, "the `number` of batches at once (default: one for each core)")
	return cmd
}
