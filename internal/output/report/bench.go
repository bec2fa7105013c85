package report

import (
	"io"

	"github.com/spwemu/spwemu/internal/output/chart"
	"github.com/spwemu/spwemu/internal/spw"
)

// BenchData is what the page of a benchmark shows.
type BenchData struct {
	Quick, Complete bool
	Router, Paper   []Experiment
	Emulator        *Emulator
}

// Experiment is two charts of one setting.
type Experiment struct {
	Title, Setting string
	Charts         [2]chart.Lines
}

// Emulator is the speeds that were measured on one machine.
type Emulator struct {
	Machine  string
	Speeds   []Speed
	RealTime *RealTime
	Free     []FreeRouter
}

// Speed is one workload on one engine.
type Speed struct {
	Workload, Engine      string
	Emulated              spw.Nanoseconds
	SetUp, Wall           int64 // nanoseconds of the wall clock
	Pace, EventsPerSecond float64
}

// RealTime is how well a paced run kept up.
type RealTime struct {
	Emulated  spw.Nanoseconds
	Wall, Lag int64 // nanoseconds of the wall clock
}

// FreeRouter is the speed of one router on the free engine.
type FreeRouter struct {
	Ports          int
	CodesPerSecond float64
}

// Bench writes the report of a benchmark.
func Bench(w io.Writer, r BenchData, source Source) error {
	p := page{
		Kind: "bench", Title: "Benchmarks", Verdict: "complete", Tone: "good", Source: source,
		Gist: "What an emulated router carries, and how fast the emulator runs.", template: "bench.html", body: r,
	}
	if r.Quick {
		p.Description = "These are rough figures, from fewer and shorter runs."
	}
	if !r.Complete {
		p.Verdict, p.Tone = "stopped", "doubt"
	}
	return p.write(w)
}
