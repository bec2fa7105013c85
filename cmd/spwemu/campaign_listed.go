package main

import (
	"encoding/json"
	"os"

	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/campaign/folder"
	"github.com/spwemu/spwemu/internal/pins/device"
	"github.com/spwemu/spwemu/internal/text"
	"github.com/spwemu/spwemu/scenarios"
)

// runListed runs the campaign that the command is named for, whose cases follow from
// its options. bearing is the flags that gave those.
func (f *campaignFlags) runListed(cmd *cobra.Command, doc *scenarios.Document, options any, bearing ...string) (err error) {
	spec := campaign.Spec{Kind: cmd.Name(), Engine: actors.Inline}
	if spec.Options, err = json.Marshal(options); err != nil {
		return err
	}
	return f.runCampaign(cmd, doc, spec, func(*folder.Record) string {
		return repeatCommand(cmd, append(bearing, "seed", "duration", "shard"))
	})
}

// origin writes --seed and --duration as settings, which a case's own can outrank.
func (o overrides) origin(cmd *cobra.Command, arg string) campaign.Origin {
	flags := device.SimsOf(cmd.Context()).Flags()
	if info, err := os.Stat(arg); arg == "-" || err == nil && !info.IsDir() && (!info.Mode().IsRegular() || isInput(cmd, "-", arg)) {
		return campaign.Origin{Flags: flags}
	}
	set, _ := settings(cmd, "set") // open has read them
	if cmd.Flags().Changed("seed") {
		set = append(set, scenarios.Override{Flag: "--set", Path: "seed", Value: o.seed})
	}
	if cmd.Flags().Changed("duration") {
		set = append(set, scenarios.Override{Flag: "--set", Path: "duration", Value: o.duration})
	}
	words := text.ShellPath(arg)
	for _, override := range set {
		words += " " + override.String()
	}
	return campaign.Origin{Words: words, Flags: flags}
}
