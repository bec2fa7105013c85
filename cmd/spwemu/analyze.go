package main

import (
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/internal/output/report"
	"github.com/spwemu/spwemu/internal/plan/analysis"
)

func analyzeCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "analyze SCENARIO",
		Short: "Work out safe timeouts, margins and weak points, with no run",
		Args:  oneScenario,
		RunE:  func(cmd *cobra.Command, args []string) error { return analyze(cmd, args[0], asJSON) },
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the analysis as one JSON object")
	cmd.Flags().String("report", "", "write a report to this `file`, as one HTML page")
	return cmd
}

func analyze(cmd *cobra.Command, arg string, asJSON bool) error {
	doc, sc, err := overrides{}.open(cmd, arg)
	if err != nil {
		return err
	}
	files, err := createFiles(cmd, arg, "report")
	if err != nil {
		return err
	}
	defer files.discard()
	found := analysis.Analyze(sc)
	err = files.finish("report", func(w io.Writer) error {
		return report.Analysis(w, sc, found, withSaved(cmd, report.Source{Command: repeatCommand(cmd, nil), Scenario: doc.Marshal()}))
	})
	if err = errors.Join(err, show(cmd, asJSON, found)); err == nil && found.HasError() {
		return errNotPassed
	}
	return err
}
