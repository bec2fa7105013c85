package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/engine"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/serve/control"
	"github.com/spwemu/spwemu/internal/serve/live"
	"github.com/spwemu/spwemu/internal/text"
)

type serveFlags struct {
	overrides
	engine, pace        string
	http, token, record string
	allowRemote, paused bool
	json                bool
}

func serveCommand() *cobra.Command {
	var f serveFlags
	cmd := &cobra.Command{
		Use:   "serve SCENARIO",
		Short: "Run in real time, for TCP clients that play nodes",
		Long: `Run a scenario in real time until Ctrl-C, and then give its verdict.

A node with "attach: {listen: 127.0.0.1:10030}" is played by a TCP client that speaks
SSDTP2, as to a SpaceWire-to-GigabitEther bridge. An HTTP API and a live page show the
network, inject faults, pause or step the clock, and end the run.

It first prints "node NAME ADDRESS" for each such node, "http URL", and "ready".`,
		Example: "  spwemu serve lab-bench\n  spwemu serve mine.yaml --record session.yaml",
		Args:    oneScenario,
		RunE:    func(cmd *cobra.Command, args []string) error { return f.serve(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.StringVar(&f.record, "record", "", "save what came from outside to this `file`, as a scenario that run replays")
	flags.StringVar(&f.http, "http", "127.0.0.1:0", "the `address` of the HTTP API and the live page, or off")
	flags.BoolVar(&f.allowRemote, "allow-remote", false, "allow addresses beyond loopback")
	flags.StringVar(&f.token, "token", "", "the `secret` that HTTP requests must carry, needed beyond loopback (default $SPWEMU_TOKEN)")
	flags.BoolVar(&f.paused, "paused", false, "start with the clock paused")
	flags.StringVar(&f.seed, "seed", "", "replace the scenario's seed with this `number`")
	flags.StringVar(&f.duration, "duration", "", "stop after this emulated `time`; the scenario's own is not used")
	flags.StringVar(&f.engine, "engine", string(actors.Actors), "the `engine`: actors or inline")
	flags.StringVar(&f.pace, "pace", "1", "emulated seconds for each wall second, as a `number`")
	flags.BoolVar(&f.json, "json", false, "print the result as one JSON object, and the addresses on standard error")
	return cmd
}

func (f *serveFlags) session(cmd *cobra.Command, arg string, o live.Options) (*live.Session, error) {
	var err error
	if o.Engine, err = actors.ParseKind(f.engine); err != nil {
		return nil, fmt.Errorf("--engine: %w", err)
	}
	if o.Pace, err = engine.ParsePace(f.pace); err != nil {
		return nil, fmt.Errorf("--pace: %w", err)
	}
	if o.Paused && f.http == "off" {
		return nil, fmt.Errorf("--paused: only the HTTP API can resume the clock: remove --http off")
	}
	doc, sc, err := f.open(cmd, arg)
	if err != nil {
		return nil, err
	}
	if cmd.Flags().Changed("duration") {
		o.Duration = sc.Duration
	}
	session, err := live.Open(doc, o)
	return session, doc.Locate(err)
}

func (f *serveFlags) serve(cmd *cobra.Command, arg string) error {
	log := *logger(cmd, zerolog.InfoLevel)
	options := live.Options{Paused: f.paused, AllowRemote: f.allowRemote, Log: log}
	files, err := createFiles(cmd, arg, "record")
	if err != nil {
		return err
	}
	defer files.discard()
	var unsaved error
	if files.open["record"] != nil {
		options.Record = func(scenario []byte) {
			unsaved = files.finish("record", func(w io.Writer) error {
				_, err := w.Write(scenario)
				return err
			})
		}
	}
	session, err := f.session(cmd, arg, options)
	if err != nil {
		return err
	}
	defer session.Close()
	var addresses strings.Builder
	for _, l := range session.Listeners() {
		fmt.Fprintln(&addresses, "node", text.Plain(l.Node), l.Address)
	}
	if f.http != "off" {
		server, err := control.Start(session, control.Config{
			Address: f.http, AllowRemote: f.allowRemote, Token: cmp.Or(f.token, os.Getenv("SPWEMU_TOKEN")), Log: log,
		})
		if err != nil {
			return err
		}
		defer server.Close()
		fmt.Fprintln(&addresses, "http", server.URL())
	}
	out := cmd.OutOrStdout()
	if f.json {
		out = cmd.ErrOrStderr()
	}
	finishOnStop(cmd)
	fmt.Fprintln(out, addresses.String()+"ready")

	r, err := session.Run(cmd.Context())
	if err != nil {
		return err
	}
	if err = cmp.Or(show(cmd, f.json, r), unsaved); err == nil && r.Verdict != result.Pass {
		return errNotPassed
	}
	return err
}
