package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/internal/soak/folder"
)

func init() { more = append(more, mergeCommand) }

func mergeCommand() *cobra.Command {
	var f summaryFlags
	cmd := &cobra.Command{
		Use:     "merge DIR...",
		Short:   "Join the shards of a soak campaign into one summary",
		Example: "  spwemu merge shard-*",
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return errors.New("spwemu merge takes the folders that the shards of a soak were given as --out")
			}
			record, err := folder.Merge(args)
			if err != nil {
				return err
			}
			campaign, err := survey(cmd, record.Spec, 0)
			if err != nil {
				return err
			}
			if f.out != "" {
				if err := folder.Make(f.out); err != nil {
					return fmt.Errorf("--out: %w", err)
				}
			}
			defer f.discard()
			if err := f.create(); err != nil {
				return err
			}
			return f.conclude(cmd, campaign, record)
		},
	}
	f.add(cmd, "save reproducers in this `folder`")
	return cmd
}
