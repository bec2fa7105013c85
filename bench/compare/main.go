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
	only := flag.String("only", "", "these `trials` only, with commas between: storm, packets, mission, realtime, actors, scale, length")
	isChild := flag.Bool(childFlag, false, "for this program's own use")
	flag.Parse()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	var err error
	if *isChild {
		err = child(ctx)
	} else {
		err = compare(ctx, max(1, *rounds), strings.FieldsFunc(*only, func(r rune) bool { return r == ',' }))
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

func compare(ctx context.Context, rounds int, only []string) error {
	c := &comparison{rounds: rounds, digests: map[job]string{}}
	trials, err := choose(c.trials(), only)
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "spwemu-compare")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	fmt.Fprintln(os.Stderr, "building the baseline")
	if c.baseline, err = buildBaseline(ctx, sources, dir); err != nil {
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

func choose(trials []trial, names []string) ([]trial, error) {
	if len(names) == 0 {
		return trials, nil
	}
	var chosen []trial
	for _, name := range names {
		i := slices.IndexFunc(trials, func(t trial) bool { return t.name == name })
		if i < 0 {
			return nil, fmt.Errorf("no trial is named %q: see -help", name)
		}
		chosen = append(chosen, trials[i])
	}
	return chosen, nil
}
