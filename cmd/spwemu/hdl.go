package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/internal/pins/hdl"
)

func hdlCommand() *cobra.Command {
	var example bool
	cmd := &cobra.Command{
		Use:   "hdl verilog|vhdl",
		Short: "Print the adapter that joins your own core's test bench to spwemu",
		Long: `Print spwemu_pins, the adapter that joins your own core's test bench to spwemu.
Put one instance of it in the bench, and give the command that runs the simulation to --sim.`,
		Example:   "  spwemu hdl verilog > spwemu_pins.v\n  spwemu hdl verilog --example > example.v",
		ValidArgs: []string{string(hdl.Verilog), string(hdl.VHDL)},
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("name one language: spwemu hdl verilog, or spwemu hdl vhdl")
			}
			language, err := hdl.ParseLanguage(args[0])
			if err != nil {
				return err
			}
			source := language.Adapter()
			if example {
				source = language.Example()
			}
			fmt.Fprint(cmd.OutOrStdout(), source)
			return nil
		},
	}
	cmd.Flags().BoolVar(&example, "example", false, "print an example core with its bench instead")
	return cmd
}
