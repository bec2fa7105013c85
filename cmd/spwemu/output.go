package main

import (
	"encoding/json"
	"io"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"
)

// printable is a result with a summary to read.
type printable interface{ Print(w io.Writer) }

// show prints a result as one JSON object or as its summary.
func show(cmd *cobra.Command, asJSON bool, result printable) error {
	if !asJSON {
		result.Print(cmd.OutOrStdout())
		return nil
	}
	encoder := json.NewEncoder(cmd.OutOrStdout())
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(result)
}

// logger writes to standard error, from a level up.
func logger(cmd *cobra.Command, level zerolog.Level) *zerolog.Logger {
	console := zerolog.ConsoleWriter{Out: zerolog.SyncWriter(cmd.ErrOrStderr()), NoColor: true, TimeFormat: "15:04:05"}
	return new(zerolog.New(console).Level(level).With().Timestamp().Logger())
}
