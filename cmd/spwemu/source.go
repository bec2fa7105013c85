package main

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/spwemu/spwemu/internal/output/report"
	"github.com/spwemu/spwemu/internal/text"
)

// withSaved adds the command for the scenario that a report offers to be saved.
// That has each --set laid over it already.
func withSaved(cmd *cobra.Command, s report.Source) report.Source {
	set := cmd.Flag("set")
	if set == nil || cmd.Flags().NArg() != 1 { // the command reads no scenario
		return s
	}
	named := cmd.CommandPath() + " " + text.ShellPath(cmd.Flags().Arg(0))
	s.Saved = strings.Replace(s.Command, named, cmd.CommandPath()+" "+report.ScenarioFile, 1)
	for _, value := range set.Value.(pflag.SliceValue).GetSlice() {
		s.Saved = strings.Replace(s.Saved, " --set "+text.ShellWord(value), "", 1)
	}
	return s
}
