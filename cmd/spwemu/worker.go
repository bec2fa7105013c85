package main

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/campaign/temporal"
)

const mostJobs = 4096

// poolFlags is who makes the runs, for a campaign and a worker alike.
type poolFlags struct {
	temporal string
	jobs     int
}

func (f *poolFlags) checkJobs(cmd *cobra.Command) error {
	if cmd.Flags().Changed("jobs") && (f.jobs < 1 || f.jobs > mostJobs) {
		return fmt.Errorf("--jobs: %d is out of range: give 1 to %d", f.jobs, mostJobs)
	}
	return nil
}

func (f *poolFlags) cores() int { return cmp.Or(f.jobs, runtime.GOMAXPROCS(0)) }

func (f *poolFlags) dial(cmd *cobra.Command) (*temporal.Server, error) {
	server, err := temporal.Dial(cmd.Context(), f.temporal, logger(cmd, zerolog.InfoLevel))
	if err != nil {
		return nil, fmt.Errorf("--temporal: %w", err)
	}
	return server, nil
}

// pool is who runs a campaign, and the way to let them go.
func (f *poolFlags) pool(cmd *cobra.Command, c *campaign.Runner) (pool campaign.Pool, release func(), err error) {
	if !cmd.Flags().Changed("temporal") {
		return c.Cores(f.cores()), func() {}, nil
	}
	server, err := f.dial(cmd)
	if err != nil {
		return pool, nil, err
	}
	if pool, err = server.Pool(cmd.Context(), c, cmp.Or(f.jobs, temporal.DefaultJobs)); err != nil {
		server.Close()
	}
	return pool, server.Close, err
}

func workerCommand() *cobra.Command {
	var f poolFlags
	cmd := &cobra.Command{
		Use:     "worker --temporal ADDR",
		Short:   "Make the runs of campaigns that are sent through Temporal",
		Example: "  spwemu worker --temporal localhost:7233",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if f.temporal == "" {
				return errors.New("spwemu worker needs a Temporal server: add --temporal HOST:PORT")
			}
			if err := f.checkJobs(cmd); err != nil {
				return err
			}
			server, err := f.dial(cmd)
			if err != nil {
				return cmp.Or(cmd.Context().Err(), err)
			}
			defer server.Close()
			finishOnStop(cmd)
			return server.Serve(cmd.Context(), campaignKinds, f.cores())
		},
	}
	cmd.Flags().StringVar(&f.temporal, "temporal", "", "the Temporal server's `address`: HOST:PORT, or HOST:PORT/NAMESPACE")
	cmd.Flags().IntVar(&f.jobs, "jobs", 0, "the `number` of batches at once (default: one for each core)")
	return cmd
}
