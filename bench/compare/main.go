//go:build linux

// Command compare builds the SystemC baseline, checks that it and spwemu give the
// same results, and holds spwemu's speed and memory to their targets. It prints
// Markdown, for docs/performance.md. Run it from the repository's root.
//
// It exits with 1 if a target is missed, and with 2 if nothing could be concluded.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"github.com/spwemu/spwemu/bench"
)

const sources = "bench/systemc" //nolint:misspell // SystemC

var errMissed = errors.New("a target was missed")

func main() {
	rounds := flag.Int("rounds", 5, "runs of each side")
	only := flag.String("only", "", "these `trials` only, with commas between: storm, packets, mission, missions, realtime, actors, scale, length, older")
	older := flag.String("older", "", "an older spwemu `program`, to hold this tree's speed against")
	isChild := flag.Bool(childFlag, false, "for this program's own use")
	flag.Parse()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	var err error
	if *isChild {
		err = child(ctx)
	} else {
		err = compare(ctx, max(1, *rounds), *older, strings.FieldsFunc(*only, func(r rune) bool { return r == ',' }))
	}
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		if errors.Is(err, errMissed) {
			os.Exit(1)
		}
		os.Exit(2)
	}
}

func compare(ctx context.Context, rounds int, older string, only []string) error {
	c := &comparison{rounds: rounds, older: older, digests: map[job]string{}}
	trials, err := choose(c.trials(), only)
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "spwemu-compare")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	if err := c.build(ctx, dir); err != nil {
		return err
	}

	fmt.Printf("Measured on %s, in %d rounds.\n\n", bench.Machine(), rounds)
	fmt.Println("| Figure | Median | Range | Target | |\n|---|--:|--:|---|---|")
	var missed error
	for _, t := range trials {
		pairs, err := c.interleave(ctx, t.a, t.b)
		if err != nil {
			return err
		}
		for _, target := range t.targets {
			row, met := target.judge(pairs)
			if fmt.Println(row); !met {
				missed = errMissed
			}
		}
	}
	if len(c.agreement) > 0 {
		fmt.Print("\nThe baseline gave the same counts as spwemu in every run:\n\n")
		fmt.Println("| Workload | NULLs | Emulated | Deliveries | ISR changes | Ticks | Widest gap in mean latency |\n|---|---|--:|--:|--:|--:|--:|")
		fmt.Println(strings.Join(c.agreement, "\n"))
	}
	return missed
}

// build compiles the programs that the sides run.
func (c *comparison) build(ctx context.Context, dir string) (err error) {
	if c.older != "" {
		if _, err := exec.LookPath(c.older); err != nil {
			return fmt.Errorf("-older: %w", err)
		}
		if c.newer, err = buildCommand(ctx, dir); err != nil {
			return err
		}
	}
	fmt.Fprintln(os.Stderr, "building the baseline")
	c.baseline, err = buildBaseline(ctx, sources, dir)
	return err
}

func choose(trials []trial, names []string) ([]trial, error) {
	if len(names) == 0 {
		return trials, nil
	}
	var chosen []trial
	for _, name := range names {
		named := slices.DeleteFunc(slices.Clone(trials), func(t trial) bool { return t.name != name })
		switch {
		case len(named) > 0:
			chosen = append(chosen, named...)
		case name == "older":
			return nil, errors.New("the trial older needs a program: add -older FILE")
		default:
			return nil, fmt.Errorf("no trial is named %q: see -help", name)
		}
	}
	return chosen, nil
}
