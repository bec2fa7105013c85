package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/internal/output/outfile"
)

// files is the output files that a command's flags ask for, by flag.
type files struct {
	flags []string
	open  map[string]*outfile.File
	stop  context.CancelCauseFunc
}

// createFiles refuses, before any work is done, a path that cannot be written,
// that two flags share, or that is the input's. A write that fails ends the
// command's context.
func createFiles(cmd *cobra.Command, input string, flags ...string) (*files, error) {
	ctx, stop := context.WithCancelCause(cmd.Context())
	cmd.SetContext(ctx)
	f := &files{open: map[string]*outfile.File{}, stop: stop}
	for _, flag := range flags {
		if !cmd.Flags().Changed(flag) {
			continue
		}
		if err := f.create(cmd, input, flag); err != nil {
			f.discard()
			return nil, fmt.Errorf("--%s: %w", flag, err)
		}
	}
	return f, nil
}

func (f *files) create(cmd *cobra.Command, input, flag string) (err error) {
	pathOf := func(flag string) string { return cmd.Flag(flag).Value.String() }
	path := pathOf(flag)
	if path == "-" {
		return errors.New("standard output is for the result: name a file")
	}
	if isInput(cmd, input, path) {
		return fmt.Errorf("%s is the %s: choose another file", path, inputName(cmd))
	}
	for _, other := range f.flags {
		if path != os.DevNull && outfile.Same(path, pathOf(other)) {
			return fmt.Errorf("--%s writes %s too: give each its own file", other, path)
		}
	}
	if f.open[flag], err = outfile.Create(path); err == nil {
		f.flags = append(f.flags, flag)
		f.open[flag].OnError = func(err error) { f.stop(fmt.Errorf("--%s: %w", flag, err)) }
	}
	return err
}

func inputName(cmd *cobra.Command) string {
	if strings.Contains(cmd.Use, "SCENARIO") {
		return "scenario"
	}
	return "input"
}

// isInput reports whether a path leads to the file that an argument names, which
// for - is the one behind standard input.
func isInput(cmd *cobra.Command, arg, path string) bool {
	input, err := os.Stat(arg)
	if stdin, ok := cmd.InOrStdin().(*os.File); ok && arg == "-" {
		input, err = stdin.Stat()
	}
	output, outputErr := os.Stat(path)
	return err == nil && outputErr == nil && input.Mode().IsRegular() && os.SameFile(input, output)
}

// finish ends one file, if it was asked for, with what write adds to it.
func (f *files) finish(flag string, write func(io.Writer) error) error {
	file := f.open[flag]
	if file == nil {
		return nil
	}
	err := write(file)
	if err == nil || file.Flush() != nil { // Commit explains a failed write, and keeps nothing
		err = cmp.Or(file.Commit(), err)
	}
	if err != nil {
		return fmt.Errorf("--%s: %w", flag, err)
	}
	return nil
}

// discard drops the files that were not finished.
func (f *files) discard() {
	for _, flag := range f.flags {
		f.open[flag].Discard()
	}
}
