package main

import (
	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/internal/analysis"
)

func analyzeCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "analyze SCENARIO",
		Short: "Work out safe timeouts, margins and weak points, with no run",
		Args:  oneScenario,
		RunE: func(cmd *cobra.Command, args []string) error {
			_, sc, err := overrides{}.open(cmd, args[0])
			if err != nil {
				return err
			}
			report := analysis.Analyze(sc)
			if err := show(cmd, asJSON, report); err != nil {
				return err
			}
			if report.HasError() {
				return errNotPassed
			}
			return nil
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the analysis as one JSON object")
	return cmd
}
