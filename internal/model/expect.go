package model

import "github.com/spwemu/spwemu/internal/spw"

// Expect is what a scenario asks of its own run.
type Expect struct {
	Violations []Rule
	// Only makes a violation that is not listed fail the run.
	Only      bool
	Deadlines []Deadline
	Traffic   []FlowBounds // in the order of their flows, one for each at most
}

// Deadline bounds the latency and the losses of one interrupt.
type Deadline struct {
	ID         spw.ID
	MaxLatency spw.Time // Never for no bound
	MaxLost    int64    // negative for no bound
	MaxRefused int64    // likewise
}

// FlowBounds is the requirements on one flow.
type FlowBounds struct {
	Flow                          int      // in Scenario.Traffic
	MaxLatency, MaxRoundTrip      spw.Time // Never for no bound
	MaxLost, MaxUnsent, MaxFailed int64    // negative for no bound
	MinThroughput                 spw.Rate // 0 for no bound
}
