package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/spwemu/spwemu/internal/output/report"
	"github.com/spwemu/spwemu/internal/text"
)

// repeatCommand is what a reader types to get the same result: the command as it
// was given, with those of its flags that bear on the result, and any more words.
func repeatCommand(cmd *cobra.Command, bearing []string, more ...string) string {
	words := []string{cmd.CommandPath()}
	add := func(word string) { words = append(words, text.ShellWord(word)) }
	for _, arg := range cmd.Flags().Args() {
		if arg == "-" { // standard input is gone, but a report holds what it said
			arg = report.ScenarioFile
		}
		words = append(words, text.ShellPath(arg))
	}
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if !slices.Contains(bearing, flag.Name) {
			return
		}
		if flag.Value.Type() == "bool" {
			add(strings.TrimSuffix("--"+flag.Name+"="+flag.Value.String(), "=true"))
			return
		}
		add("--" + flag.Name)
		if list, ok := flag.Value.(pflag.SliceValue); ok {
			add(strings.Join(list.GetSlice(), ","))
		} else {
			add(flag.Value.String())
		}
	})
	return strings.Join(append(words, more...), " ")
}
