package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/internal/campaign/folder"
)

func mergeCommand() *cobra.Command {
	var f summaryFlags
	cmd := &cobra.Command{
		Use:     "merge DIR...",
		Short:   "Join the shards of a campaign into one summary",
		Example: "  spwemu merge shard-*",
		RunE:    f.merge,
	}
	f.addSummaryFlags(cmd, "save reproducers in this `folder`", "soak")
	addCSVFlag(cmd)
	return cmd
}

func (f *summaryFlags) merge(cmd *cobra.Command, shards []string) error {
	if len(shards) == 0 {
		return errors.New("spwemu merge takes the folders that the shards of a campaign were given as --out")
	}
	record, err := folder.Merge(campaignKinds, shards)
	if err != nil {
		return err
	}
	if kind, _ := campaignKinds.Of(record.Spec); cmd.Flags().Changed("csv") && !kind.Tabular { // Merge has found it
		return fmt.Errorf("--csv: %s has no row for each run: use --json", kind.Name)
	}
	files, err := f.createOutputs(cmd, shards...)
	if err != nil {
		return err
	}
	defer files.discard()
	runner, err := campaignKinds.Open(record.Spec)
	if err == nil {
		err = prepare(cmd, runner, 0)
	}
	if err != nil {
		return err
	}
	if runner.Behaviour != record.Behaviour { // no error, since an older release's shards must still merge
		fmt.Fprintln(cmd.ErrOrStderr(), "spwemu: the shards ran otherwise than this command does, so their findings may not repeat: give it their --sim, or use their release")
	}
	finishOnStop(cmd)
	return f.conclude(cmd, ending{runner: runner, record: record, files: files, repeat: func(*folder.Record) string { return repeatCommand(cmd, nil) }})
}
