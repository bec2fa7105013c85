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
		Short:   "Join the shards of a soak campaign into one summary",
		Example: "  spwemu merge shard-*",
		RunE:    f.merge,
	}
	f.add(cmd, "save reproducers in this `folder`")
	return cmd
}

func (f *summaryFlags) merge(cmd *cobra.Command, shards []string) error {
	if len(shards) == 0 {
		return errors.New("spwemu merge takes the folders that the shards of a soak were given as --out")
	}
	record, err := folder.Merge(shards)
	if err != nil {
		return err
	}
	if f.out != "" {
		if err := folder.Make(f.out); err != nil {
			return fmt.Errorf("--out: %w", err)
		}
	}
	files, err := f.create(cmd, shards...)
	if err != nil {
		return err
	}
	defer files.discard()
	finishOnStop(cmd)
	campaign, err := survey(cmd, record.Spec, 0)
	if err != nil {
		return err
	}
	return f.conclude(cmd, campaign, record, files)
}
