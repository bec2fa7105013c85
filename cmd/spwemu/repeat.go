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
// was given, with --set, --sim and those other flags that bear on the result, and any more words.
func repeatCommand(cmd *cobra.Command, bearing []string, more ...string) string {
	words := []string{cmd.CommandPath()}
	add := func(word string) { words = append(words, text.ShellWord(word)) }
	for _, arg := range cmd.Flags().Args() {
		switch {
		case arg != "-":
			words = append(words, text.ShellPath(arg))
		case inputName(cmd) == "scenario": // standard input is gone, but a report holds what it said
			words = append(words, report.ScenarioFile)
		default:
			words = append(words, arg)
		}
	}
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if flag.Name != "set" && flag.Name != "sim" && !slices.Contains(bearing, flag.Name) {
			return
		}
		name, values := "--"+flag.Name, []string{flag.Value.String()}
		switch flag.Value.Type() {
		case "bool":
			add(strings.TrimSuffix(name+"="+values[0], "=true"))
			return
		case "stringArray":
			values = flag.Value.(pflag.SliceValue).GetSlice()
		case "stringSlice":
			values[0] = strings.Join(flag.Value.(pflag.SliceValue).GetSlice(), ",")
		}
		for _, value := range values {
			add(name)
			add(value)
		}
	})
	return strings.Join(append(words, more...), " ")
}
