package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/internal/campaign/compare"
)

func compareCommand() *cobra.Command {
	var asJSON bool
	var flags overrides
	cmd := &cobra.Command{
		Use:   "compare SCENARIO",
		Short: "Run one workload under each signalling scheme",
		Long: `Run a scenario's interrupts under each signalling scheme: idle, loaded with packets,
and with those packets blocked. The scenario's own faults and expectations are left out.`,
		Example: "  spwemu compare signalling-torus",
		Args:    oneScenario,
		RunE: func(cmd *cobra.Command, args []string) error {
			doc, _, err := flags.open(cmd, args[0])
			if err != nil {
				return err
			}
			bar := newProgress(cmd.ErrOrStderr())
			comparison, err := compare.Run(cmd.Context(), doc, bar.saying("of the schemes"))
			bar.clear()
			if cmd.Context().Err() != nil {
				fmt.Fprintln(cmd.ErrOrStderr(), "stopped before every scheme was measured")
				return errNotPassed
			}
			if err != nil {
				return doc.Locate(err)
			}
			return show(cmd, asJSON, comparison)
		},
	}
	flags.addFlags(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the comparison as one JSON object")
	return cmd
}
