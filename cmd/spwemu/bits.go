package main

import (
	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/internal/protocol/tokens"
)

func encodeCommand() *cobra.Command {
	return filter(tokens.Encode, &cobra.Command{
		Use:   "encode",
		Short: "Turn each line of tokens on standard input into bits",
		Long: `Turn each line of tokens on standard input into the bits that a fresh link sends.
Tokens are NULL, FCT, EOP, EEP, D:xx (data) and B:xx (a broadcast code), with xx in hex.`,
		Example: "  echo NULL FCT B:83 NULL | spwemu encode",
	})
}

func decodeCommand() *cobra.Command {
	return filter(tokens.DecodeOrWarn, &cobra.Command{
		Use:   "decode",
		Short: "Turn each line of bits on standard input into tokens",
		Long: `Turn each line of bits on standard input into the tokens that a receiver accepts.
It hunts for the first NULL, prints a token once the next one has checked its parity,
leaves NULLs out, and ends the line at !parity or !escape.`,
		Example: "  echo NULL FCT B:83 NULL | spwemu encode | spwemu decode",
	})
}

func filter(convert func(string) (string, error), cmd *cobra.Command) *cobra.Command {
	cmd.Args = cobra.NoArgs
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		return tokens.Filter(cmd.InOrStdin(), cmd.OutOrStdout(), cmd.ErrOrStderr(), convert)
	}
	return cmd
}
