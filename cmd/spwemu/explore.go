package main

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/campaign/explore"
	"github.com/spwemu/spwemu/internal/campaign/folder"
)

type exploreFlags struct {
	overrides
	campaignFlags
	options explore.Options
	kinds   []string
}

func exploreCommand() *cobra.Command {
	var f exploreFlags
	cmd := &cobra.Command{
		Use:   "explore SCENARIO",
		Short: "Run every placing of faults and every order of racing codes, in a small network",
		Example: "  spwemu explore redundant-ring\n  spwemu explore mine.yaml --depth 0\n" +
			"  spwemu explore mine.yaml --depth 2 --faults disconnect,reset --out night",
		Args: oneScenario,
		RunE: func(cmd *cobra.Command, args []string) error { return f.explore(cmd, args[0]) },
	}
	f.addFlags(cmd)
	flags := cmd.Flags()
	flags.IntVar(&f.options.Depth, "depth", 1, "the most faults placed in one run, a `number`; 0 is orders alone")
	flags.StringSliceVar(&f.kinds, "faults", nil, "the `kinds` of fault to place, or all (default: the scenario's, or disconnect,parity_error)")
	f.addCampaignFlags(cmd)
	return cmd
}

func (f *exploreFlags) explore(cmd *cobra.Command, arg string) error {
	doc, _, err := f.open(cmd, arg)
	if err != nil {
		return err
	}
	if err := setKinds(cmd, doc, f.kinds); err != nil {
		return err
	}
	spec := campaign.Spec{Kind: explore.Kind.Name, Engine: actors.Inline}
	if spec.Options, err = json.Marshal(f.options); err != nil {
		return err
	}
	return f.runCampaign(cmd, doc, spec, func(*folder.Record) string {
		return repeatCommand(cmd, []string{"depth", "faults", "seed", "duration", "shard"})
	})
}

// pointToExplore follows a run that failed on the free engine.
func pointToExplore(cmd *cobra.Command) {
	scenario := strings.TrimPrefix(repeatCommand(cmd, []string{"seed", "duration"}), cmd.CommandPath())
	fmt.Fprintf(cmd.ErrOrStderr(), "The free engine may not fail twice in the same way. To try each order of racing codes, and pin one that fails:\n"+
		"   spwemu explore%s --depth 0\n", scenario)
}
