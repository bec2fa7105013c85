package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/output/report"
	"github.com/spwemu/spwemu/internal/pins/capture"
	"github.com/spwemu/spwemu/internal/pins/inspect"
	"github.com/spwemu/spwemu/internal/spw/units"
)

type inspectFlags struct {
	wires                []string
	sampleRate, timeUnit string
	json, list, symbols  bool
}

func inspectCommand() *cobra.Command {
	var f inspectFlags
	cmd := &cobra.Command{
		Use:   "inspect FILE",
		Short: "Judge a logic analyser's or a simulator's capture of a link",
		Long: `Judge a capture of a link's data and strobe against ECSS-E-ST-50-12C Rev.1.

FILE is VCD or CSV, or - for standard input. Without --wire, its signals are listed.`,
		Example: "  spwemu inspect bench.vcd --wire dout,sout --wire din,sin\n  spwemu inspect digital.csv --wire 'Channel 0,Channel 1' --list --pcap link.pcapng",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return errors.New("inspect takes one capture: spwemu inspect FILE --wire DATA,STROBE")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&f.wires, "wire", nil, "the signals of one wire, as `DATA,STROBE`; twice for both wires of the link")
	flags.StringVar(&f.sampleRate, "sample-rate", "", "the analyser's `rate`, such as 500MHz, if the file does not give it")
	flags.StringVar(&f.timeUnit, "time-unit", "", "the `time` that 1 stands for in the file, such as 1ns, if it does not say")
	flags.BoolVar(&f.list, "list", false, "list each packet, code, start, stop and violation")
	flags.BoolVar(&f.symbols, "symbols", false, "list every symbol too")
	flags.BoolVar(&f.json, "json", false, "print the result as one JSON object")
	flags.String("pcap", "", "write the packets to this `file`, as pcapng for Wireshark")
	flags.String("report", "", "write a report to this `file`, as one HTML page")
	return cmd
}

func (f *inspectFlags) options(cmd *cobra.Command) (o inspect.Options, err error) {
	if o.Symbols = f.symbols; f.json && (f.list || f.symbols) {
		return o, errors.New("--json prints one object, with no listing: leave out --list and --symbols, or take the packets with --pcap FILE")
	}
	for _, text := range f.wires {
		signals, err := inspect.ParseSignals(text)
		if err != nil {
			return o, fmt.Errorf("--wire: %w", err)
		}
		o.Wires = append(o.Wires, signals)
	}
	if cmd.Flags().Changed("sample-rate") {
		if o.SampleRate, err = capture.ParseFrequency(f.sampleRate); err != nil {
			return o, fmt.Errorf("--sample-rate: %w", err)
		}
	}
	if cmd.Flags().Changed("time-unit") {
		if o.TimeUnit, err = units.ParseTime(f.timeUnit); err == nil && o.TimeUnit <= 0 {
			err = errors.New("give a time above 0, such as 1ns")
		}
		if err != nil {
			return o, fmt.Errorf("--time-unit: %w", err)
		}
	}
	return o, nil
}

func (f *inspectFlags) run(cmd *cobra.Command, path string) error {
	o, err := f.options(cmd)
	if err != nil {
		return err
	}
	in := cmd.InOrStdin()
	if o.Name = "standard input"; path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return fmt.Errorf("cannot read the capture: %w", err)
		}
		defer func() { _ = file.Close() }() // it was only read
		in, o.Name = file, path
	}
	files, err := createFiles(cmd, path, "pcap", "report")
	if err != nil {
		return err
	}
	defer files.discard()
	if file := files.open["pcap"]; file != nil {
		o.Pcap = file
	}
	listing := bufio.NewWriter(cmd.OutOrStdout())
	if f.list || f.symbols {
		o.List = listing
	}
	r, err := inspect.Inspect(cmd.Context(), in, o)
	if err = errors.Join(err, listing.Flush()); err != nil {
		return err
	}
	source := report.Source{Command: repeatCommand(cmd, []string{"wire", "sample-rate", "time-unit"})}
	err = errors.Join(
		files.finish("pcap", func(io.Writer) error { return nil }),
		files.finish("report", func(w io.Writer) error { return r.Report(w, source) }),
		show(cmd, f.json, r))
	if err == nil && r.Verdict != result.Pass {
		return errNotPassed
	}
	return err
}
