//go:build linux

package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/bench"
)

// trial is two sides, and the targets that their runs are held to.
type trial struct {
	name    string
	a, b    side
	targets []target
}

// target bounds the median, over the rounds, of one figure.
type target struct {
	what     string
	of       func(p pair) float64
	min, max float64
}

var unbounded = math.Inf(1)

func faster(p pair) float64 { return p.a.pace() / p.b.pace() }

// The built-in missions.
const (
	arase       bench.Workload = "arase-ring"
	bepiColombo bench.Workload = "bepicolombo-mpo"
	plato       bench.Workload = "plato"
)

// trials lists them all. The stretches make each run take some tenths of a second or
// more, and about a second where the start of a process is counted.
func (c *comparison) trials() []trial {
	all := slices.Concat(c.againstSystemC(), []trial{c.mission(arase, 50), c.mission(bepiColombo, 100), c.mission(plato, 50)}, c.againstItself())
	if c.older == "" {
		return all
	}
	return append(all,
		c.againstOlder(plato, 250, actors.Actors, 8), c.againstOlder(arase, 250, actors.Actors, 8),
		c.againstOlder(bepiColombo, 300, actors.Actors, 3), c.againstOlder(bench.Storm, 10, actors.Actors, 2),
		c.againstOlder(bench.Packets, 80, actors.Inline, 4), c.againstOlder(bench.Storm, 15, actors.Inline, 1.5),
	)
}

// NULLs cost the same in every millisecond, so a short run gives the rate of sending them.
func (c *comparison) againstSystemC() []trial {
	storm, packets := c.systemC(bench.Storm, 5, skipNULLs), c.systemC(bench.Packets, 2, skipNULLs)
	return []trial{
		{"storm", c.inline(bench.Storm, 5), storm, []target{
			{"`bench-storm`: speed of `inline` over SystemC that skips NULLs", faster, 2, unbounded},
		}},
		{"storm", c.actors(bench.Storm, 5), storm, []target{
			{"`bench-storm`: speed of `actors` over SystemC that skips NULLs", faster, 1, unbounded},
		}},
		{"packets", c.inline(bench.Packets, 20), packets, []target{
			{"`bench-packets`: speed of `inline` over SystemC that skips NULLs", faster, 5, unbounded},
		}},
		{"packets", c.actors(bench.Packets, 20), packets, []target{
			{"`bench-packets`: speed of `actors` over SystemC that skips NULLs", faster, 1, unbounded},
		}},
		{"mission", c.inline(bench.Mission, 10), c.systemC(bench.Mission, 0.008, sendNULLs), []target{
			{"`bench-mission`: speed of `inline` for 5 s over SystemC that sends NULLs for 4 ms", faster, 5000, unbounded},
		}},
	}
}

func (c *comparison) mission(w bench.Workload, stretch float64) trial {
	return trial{"missions", c.actors(w, stretch), c.inline(w, stretch), []target{
		{fmt.Sprintf("`%s`: emulated seconds in a second on `actors`", w), func(p pair) float64 { return p.a.pace() }, 1, unbounded},
		{fmt.Sprintf("`%s`: emulated seconds in a second on `inline`", w), func(p pair) float64 { return p.b.pace() }, 0, unbounded},
	}}
}

func (c *comparison) againstItself() []trial {
	const megabyte = 1e6
	return []trial{
		{"realtime", c.spwemu(job{bench.Mission, 4, actors.Actors, actors.RealTime}), c.inline(bench.Mission, 4), []target{
			{"`bench-mission`: wall time of paced `actors` over emulated time", func(p pair) float64 { return p.a.Wall / p.a.Emulated }, 0, 1.05},
			{"`bench-mission`: greatest lag of paced `actors`, in ms", func(p pair) float64 { return 1000 * p.a.Lag }, 0, unbounded},
		}},
		{"actors", c.inline(bench.Storm, 5), c.actors(bench.Storm, 5), []target{
			{"`bench-storm`: speed of `inline` over `actors`", faster, 0, 10},
		}},
		{"scale", c.inline(bench.Scale, 20), c.inline(bench.Storm, 5), []target{
			{"cost of an event on `bench-scale` over one on `bench-storm`", func(p pair) float64 { return p.a.CPU / p.a.Events / (p.b.CPU / p.b.Events) }, 0, 3},
			{"`bench-scale`: peak memory, in MB", func(p pair) float64 { return p.a.PeakBytes / megabyte }, 0, 256},
		}},
		{"length", c.inline(bench.Storm, 30), meanOf(10, c.inline(bench.Storm, 3)), []target{
			{"`bench-storm` ten times longer: times the CPU time", func(p pair) float64 { return p.a.CPU / p.b.CPU }, 9, 11},
			{"`bench-storm` ten times longer: times the peak memory", func(p pair) float64 { return p.a.PeakBytes / p.b.PeakBytes }, 0, 1.1},
			{"`bench-storm` ten times longer: allocations for each million more events", func(p pair) float64 {
				return max(0, 1e6*(p.a.Allocations-p.b.Allocations)/(p.a.Events-p.b.Events))
			}, 0, 10}, // the Go runtime makes a few of its own
		}},
	}
}

// judge gives the target's row of the table.
func (t target) judge(pairs []pair) (row string, met bool) {
	values := make([]float64, len(pairs))
	for i, p := range pairs {
		values[i] = t.of(p)
	}
	slices.Sort(values)
	last := len(values) - 1
	median := (values[last/2] + values[(last+1)/2]) / 2
	met = t.min <= median && median <= t.max
	bound, verdict := fmt.Sprintf("%g to %g", t.min, t.max), "met"
	switch {
	case !met:
		verdict = "MISSED"
	case t.min == 0 && t.max == unbounded:
		verdict = ""
	}
	switch {
	case verdict == "":
		bound = ""
	case t.max == unbounded:
		bound = fmt.Sprint("at least ", t.min)
	case t.min == 0:
		bound = fmt.Sprint("at most ", t.max)
	}
	return fmt.Sprintf("| %s | %s | %s to %s | %s | %s |", t.what, bench.Figure(median), bench.Figure(values[0]), bench.Figure(values[last]), bound, verdict), met
}
