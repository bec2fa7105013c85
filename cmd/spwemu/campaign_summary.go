package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/campaign/folder"
	"github.com/spwemu/spwemu/internal/engine"
	"github.com/spwemu/spwemu/internal/output/outfile"
	"github.com/spwemu/spwemu/internal/output/report"
)

// findingsSuffix follows the name of a kind of campaign, for the folder that takes
// its reproducers when none is named.
const findingsSuffix = "-findings"

// shrinkGrace is how long a summary may take after Ctrl-C, or however short --for is.
const shrinkGrace = 10 * time.Second

// summaryFlags is where the outcome of a campaign goes, for its command and merge alike.
type summaryFlags struct {
	out  string
	json bool
}

func (f *summaryFlags) addSummaryFlags(cmd *cobra.Command, outUsage, kind string) {
	flags := cmd.Flags()
	flags.StringVar(&f.out, "out", "", outUsage+" (default: reproducers go to "+kind+findingsSuffix+")")
	flags.BoolVar(&f.json, "json", false, "print the summary as one JSON object")
	flags.String("junit", "", "write the summary to this `file`, as JUnit XML")
	flags.String("report", "", "write a report to this `file`, as one HTML page")
}

// addCSVFlag is for the kinds that are Tabular.
func addCSVFlag(cmd *cobra.Command) {
	cmd.Flags().String("csv", "", "write a row for each run to this `file`, as CSV")
}

// createOutputs makes the folder of --out, which may hold the files. Before any
// run, it refuses a file that cannot be written, or that would replace the record
// in one of these folders.
func (f *summaryFlags) createOutputs(cmd *cobra.Command, folders ...string) (*files, error) {
	if cmd.Flags().Changed("out") {
		if f.out == "" {
			return nil, errors.New("--out: it names no folder")
		}
		if err := folder.Make(f.out); err != nil {
			return nil, fmt.Errorf("--out: %w", err)
		}
	}
	flags := []string{"junit", "report"}
	if cmd.Flags().Changed("csv") {
		flags = append(flags, "csv")
	}
	for _, flag := range flags {
		path := cmd.Flag(flag).Value.String()
		holds := func(dir string) bool { return dir != "" && outfile.Same(path, filepath.Join(dir, folder.RecordName)) }
		if slices.ContainsFunc(folders, holds) {
			return nil, fmt.Errorf("--%s: %s holds the campaign: choose another file", flag, path)
		}
	}
	return createFiles(cmd, cmd.Flags().Arg(0), flags...)
}

// ending is a campaign whose runs are over.
type ending struct {
	runner  *campaign.Runner
	record  *folder.Record
	resumed bool
	files   *files
	limit   time.Duration // of --for, or 0
	repeat  func(*folder.Record) string
}

// conclude puts the summary out, as much of it as it can.
func (f *summaryFlags) conclude(cmd *cobra.Command, e ending) error {
	summary, err := e.summarise(cmd)
	if err != nil {
		return err
	}
	reproducers := folder.Reproducers{
		Folder: cmp.Or(f.out, e.runner.Kind.Name+findingsSuffix), Resumed: e.resumed,
		IsInput: func(path string) bool { return isInput(cmd, cmd.Flags().Arg(0), path) },
	}
	if f.out != "" && e.record.Part.Cases() > 0 {
		reproducers.Replaces = e.record
	}
	source := report.Source{Command: e.repeat(e.record), Scenario: []byte(e.runner.Spec.Scenario)}
	err = cmp.Or(
		reproducers.Save(summary),
		e.files.finish("junit", func(w io.Writer) error { return summary.JUnit().Write(w) }),
		e.files.finish("report", func(w io.Writer) error { return summary.Report(w, withSaved(cmd, source)) }),
		e.files.finish("csv", func(w io.Writer) error { return summary.(campaign.Table).CSV(w) }),
		show(cmd, f.json, summary))
	switch outcome := summary.Outcome(); {
	case err != nil:
		return err
	case outcome == campaign.EmulatorBug:
		return &engine.Crash{Who: "a run", Reason: "or it was not the same twice; the summary names its reproducer"}
	case outcome == campaign.NotPassed:
		return errNotPassed
	default:
		return nil
	}
}

// summarise lets slow work go on until Ctrl-C, and for a tenth of the limit of --for.
func (e ending) summarise(cmd *cobra.Command) (campaign.Summary, error) {
	ctx, limit := cmd.Context(), e.limit
	if ctx.Err() != nil { // whoever stops a campaign still wants what it found
		ctx, limit = context.WithoutCancel(ctx), shrinkGrace
	}
	if limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, max(limit/10, shrinkGrace))
		defer cancel()
	}
	bar := newProgress(cmd.ErrOrStderr())
	defer bar.clear()
	p := e.record.Progress()
	p.Announce = func(work string) func(float64) {
		fmt.Fprintln(cmd.ErrOrStderr(), work)
		return bar.saying("of " + work)
	}
	return e.runner.Campaign.Summarise(ctx, p)
}
