// Package bench measures two things and keeps them apart: the emulated router,
// in emulated time, and the emulator, against the wall clock. It also repeats a
// published experiment. It may import anything but cmd.
//
// It is the emulator's inside and not for import.
package bench

import "github.com/spwemu/spwemu/internal/spw"

// Format is the version of the JSON. Fields may be added within one version.
const Format = 1

// Result holds the parts that were asked for; the others are nil.
type Result struct {
	Format int `json:"format"`
	// Complete is false if the measuring was stopped before its end.
	Complete bool      `json:"complete"`
	Quick    bool      `json:"quick"`
	Router   *Router   `json:"router,omitempty"`
	Paper    *Paper    `json:"paper,omitempty"`
	Emulator *Emulator `json:"emulator,omitempty"`
}

// Router is what one emulated router carries. It is the same on every machine.
type Router struct {
	// Name and Scenario are empty unless it is a router of the user's.
	Name     string  `json:"name,omitempty"`
	Scenario string  `json:"scenario,omitempty"`
	Sweeps   []Sweep `json:"sweeps"`
}

// Sweep varies one thing, and holds the rest still.
type Sweep struct {
	Carries string `json:"carries"` // codes or packets
	Against string `json:"against"` // ports, rate, size, fifo_depth or load
	Unit    string `json:"unit"`    // of X, as the heading of a column or an axis
	// Setting says in words what is held still.
	Setting string  `json:"setting"`
	Points  []Point `json:"points"`
}

// Point is one run of a sweep. Its rates are for each emulated second.
type Point struct {
	X float64 `json:"x"`
	// PerSecond counts a code or a packet once, however many ports it leaves by.
	PerSecond float64 `json:"per_second"`
	// Limit is the most that the links could carry.
	Limit float64 `json:"limit_per_second"`
	// Overflows counts the codes that a full FIFO dropped.
	Overflows int64   `json:"overflows"`
	Latency   Latency `json:"latency_ns"`
	// Broken is the first rule that the run of a user's router broke, if any.
	Broken string `json:"broken,omitempty"`
}

// Latency sums a distribution up. Percentiles are within 1%; the rest is exact.
type Latency struct {
	Min  spw.Nanoseconds `json:"min"`
	Mean spw.Nanoseconds `json:"mean"`
	P50  spw.Nanoseconds `json:"p50"`
	P90  spw.Nanoseconds `json:"p90"`
	P99  spw.Nanoseconds `json:"p99"`
	Max  spw.Nanoseconds `json:"max"`
}

// Paper is the experiment of "Distributed Interrupts Mechanism Verification and
// Investigation by Modeling on SDL and SystemC". It is the same on every machine.
type Paper struct {
	Networks []PaperNetwork `json:"networks"`
}

// PaperNetwork is one row of the paper's Table 1, and the runs made on it.
type PaperNetwork struct {
	Network string   `json:"network"`
	Rate    spw.Rate `json:"rate_bps"`
	// The paper's own figures: mean and greatest latency, and handler delay.
	TIMean spw.Nanoseconds `json:"t_imean_ns"`
	TIMax  spw.Nanoseconds `json:"t_imax_ns"`
	TH     spw.Nanoseconds `json:"t_h_ns"`
	Points []PaperPoint    `json:"points"`
}

// PaperPoint is one rate of interrupts, in all, for each emulated second.
type PaperPoint struct {
	// Offered is 0 where every source raises as soon as it may.
	Offered float64 `json:"offered_per_second"`
	Sent    float64 `json:"sent_per_second"`
	// The share of a wire's time that codes take, from 0 to 1: the mean of all
	// wires, and that of the busiest.
	MeanLoad float64 `json:"mean_load"`
	MaxLoad  float64 `json:"max_load"`
	Latency  Latency `json:"latency_ns"`
}

// Emulator is the emulator's own speed on this machine, with the checker on.
type Emulator struct {
	Machine string `json:"machine"`
	// Speeds is each workload on each engine, as fast as it goes.
	Speeds []Speed `json:"speeds"`
	// RealTime is bench-mission on actors, paced to the wall clock.
	RealTime *RealTime `json:"real_time,omitempty"`
	// Free is one router whose ports are goroutines that run side by side.
	Free []FreeRouter `json:"free_router"`
}

// Speed is one workload on one engine. Its rates leave set-up out.
type Speed struct {
	Workload Workload        `json:"workload"`
	Engine   string          `json:"engine"`
	Emulated spw.Nanoseconds `json:"emulated_ns"`
	SetUp    int64           `json:"set_up_ns"`
	Wall     int64           `json:"wall_ns"`
	// Pace is emulated seconds for each second of the wall clock.
	Pace            float64 `json:"pace"`
	EventsPerSecond float64 `json:"events_per_second"`
}

// RealTime is how well a paced run kept up.
type RealTime struct {
	Emulated spw.Nanoseconds `json:"emulated_ns"`
	Wall     int64           `json:"wall_ns"`
	// Lag is the furthest that it fell behind.
	Lag int64 `json:"lag_ns"`
}

// FreeRouter is the codes that a router serializes in a second of the wall clock.
type FreeRouter struct {
	Ports          int     `json:"ports"`
	CodesPerSecond float64 `json:"codes_per_second"`
}
