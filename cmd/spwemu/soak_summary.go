package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/campaign/folder"
	"github.com/spwemu/spwemu/internal/campaign/soak"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/output/outfile"
	"github.com/spwemu/spwemu/internal/output/report"
)

// findingsFolder takes the reproducers when no folder is named.
const findingsFolder = "soak-findings"

// summaryFlags is where the outcome of a campaign goes, for soak and merge alike.
type summaryFlags struct {
	out   string
	json  bool
	limit time.Duration // of --for, or 0
}

func (f *summaryFlags) add(cmd *cobra.Command, outUsage string) {
	flags := cmd.Flags()
	flags.StringVar(&f.out, "out", "", outUsage+" (default: reproducers go to "+findingsFolder+")")
	flags.BoolVar(&f.json, "json", false, "print the summary as one JSON object")
	flags.String("junit", "", "write the summary to this `file`, as JUnit XML")
	flags.String("report", "", "write a report to this `file`, as one HTML page")
}

// create refuses a file that cannot be written, or that would replace the record
// in one of these folders, before any work is done.
func (f *summaryFlags) create(cmd *cobra.Command, folders ...string) (*files, error) {
	if cmd.Flags().Changed("out") && f.out == "" {
		return nil, errors.New("--out: it names no folder")
	}
	flags := []string{"junit", "report"}
	for _, flag := range flags {
		path := cmd.Flag(flag).Value.String()
		holds := func(dir string) bool { return dir != "" && outfile.Same(path, filepath.Join(dir, folder.RecordName)) }
		if slices.ContainsFunc(folders, holds) {
			return nil, fmt.Errorf("--%s: %s holds the campaign: choose another file", flag, path)
		}
	}
	return createFiles(cmd, cmd.Flags().Arg(0), flags...)
}

// conclude shrinks the failures and puts the summary out, as much of it as it can.
func (f *summaryFlags) conclude(cmd *cobra.Command, campaign *soak.Campaign, record *folder.Record, files *files) error {
	summary := campaign.Summarise(record.Progress())
	if err := investigate(cmd, campaign, summary, record.Tally.Failures, f.limit); err != nil {
		return err
	}
	err := summary.SaveReproducers(cmp.Or(f.out, findingsFolder))
	var size []string
	if cmd.Name() == "soak" { // --for, or a resumed folder, would not give these runs again
		size = []string{"--runs", fmt.Sprint(record.Reach())}
	}
	source := report.Source{
		Command: repeatCommand(cmd, []string{"faults", "seed", "duration", "engine", "shard"}, size...), Scenario: []byte(campaign.Spec.Scenario),
	}
	err = cmp.Or(err,
		files.finish("junit", summary.JUnit().Write),
		files.finish("report", func(w io.Writer) error { return report.Soak(w, campaign.Scenario, summary, source) }),
		show(cmd, f.json, summary))
	switch {
	case err != nil:
		return err
	case summary.AccusesEmulator():
		return &actors.Crash{Who: "a run", Reason: "or it was not the same twice; the summary names its reproducer"}
	case summary.Verdict != result.Pass:
		return errNotPassed
	default:
		return nil
	}
}
