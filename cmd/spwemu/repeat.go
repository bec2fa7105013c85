package main

import (
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

var plainWord = regexp.MustCompile(`^[\w./,:=+@-]+$`)

// repeatCommand is what a reader types to get the same result: the command as it
// was given, with those of its flags that bear on the result, and any more words.
func repeatCommand(cmd *cobra.Command, bearing []string, more ...string) string {
	words := []string{cmd.CommandPath()}
	add := func(word string) {
		if !plainWord.MatchString(word) {
			word = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
		words = append(words, word)
	}
	for _, arg := range cmd.Flags().Args() {
		if len(arg) > 1 && arg[0] == '-' {
			arg = "./" + arg
		}
		add(arg)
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
