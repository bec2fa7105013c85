package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/scenarios"
)

// complete teaches the shell the arguments and flag values of every command, by
// the names that they have in its usage.
func complete(root *cobra.Command) {
	kinds := []string{"all"}
	for _, kind := range model.FaultKinds() {
		kinds = append(kinds, kind.String())
	}
	for _, cmd := range root.Commands() {
		switch _, argument, _ := strings.Cut(cmd.Use, " "); strings.Trim(argument, "[]") {
		case "SCENARIO":
			cmd.ValidArgsFunction = completeBuiltins(cobra.ShellCompDirectiveDefault)
		case "NAME":
			cmd.ValidArgsFunction = completeBuiltins(cobra.ShellCompDirectiveNoFileComp)
		case "":
			cmd.ValidArgsFunction = cobra.NoFileCompletions
		}
		engines, paces := []string{string(actors.Actors), string(actors.Inline), string(actors.Free)}, []string{"1", "0.1", "0.001", "max"}
		if cmd.Name() == "serve" {
			engines, paces = engines[:2], paces[:3]
		}
		for flag, values := range map[string]cobra.CompletionFunc{
			"engine": cobra.FixedCompletions(engines, cobra.ShellCompDirectiveNoFileComp),
			"pace":   cobra.FixedCompletions(paces, cobra.ShellCompDirectiveNoFileComp),
			"faults": completeList(kinds),
			"modes":  completeList([]string{"disconnect", "fail", "hang", "babble"}),
			"seed":   cobra.NoFileCompletions, "duration": cobra.NoFileCompletions, "set": cobra.NoFileCompletions, "vary": cobra.NoFileCompletions,
		} {
			_ = cmd.RegisterFlagCompletionFunc(flag, values) // it fails where the command has no such flag
		}
	}
}

// completeBuiltins offers the built-in names. With no match, a shell may go on to files.
func completeBuiltins(directive cobra.ShellCompDirective) cobra.CompletionFunc {
	return func(_ *cobra.Command, args []string, typed string) (names []string, _ cobra.ShellCompDirective) {
		if len(args) > 0 {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		for _, b := range scenarios.Builtins() {
			if strings.HasPrefix(b.Name, typed) {
				names = append(names, cobra.CompletionWithDesc(b.Name, b.Description))
			}
		}
		return names, directive
	}
}

// completeList completes the last word of a list with commas.
func completeList(words []string) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) (lists []string, _ cobra.ShellCompDirective) {
		for _, word := range words {
			lists = append(lists, typed[:strings.LastIndex(typed, ",")+1]+word)
		}
		return lists, cobra.ShellCompDirectiveNoFileComp
	}
}
