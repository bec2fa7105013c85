// Package result is the outcome of a run, as JSON and as a summary to read. It
// imports check, stats, timing, model and the vocabulary.
//
// It is the emulator's inside and not for import.
package result

import (
	"github.com/spwemu/spwemu/internal/judge/check"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
)

// Format is the version of the JSON. Fields may be added within one version.
const Format = 1

// Verdict says whether the network held.
type Verdict string

// The verdicts.
const (
	Pass         Verdict = "pass"
	Fail         Verdict = "fail"
	Inconclusive Verdict = "inconclusive"
)

// Result is the outcome of one run.
type Result struct {
	Format   int             `json:"format"`
	Scenario string          `json:"scenario"`
	Seed     spw.Seed        `json:"seed"`
	Engine   string          `json:"engine"`
	Verdict  Verdict         `json:"verdict"`
	Digest   string          `json:"digest"`
	Emulated spw.Nanoseconds `json:"emulated_ns"`
	Wall     int64           `json:"wall_ns"`
	// Lag is the furthest that a paced run fell behind the wall clock.
	Lag      int64    `json:"lag_ns"`
	Events   int64    `json:"events"`
	Warnings []string `json:"warnings"`

	Timing       timing.Summary `json:"timing"`
	Interrupts   []Interrupt    `json:"interrupts"`
	Traffic      []Traffic      `json:"traffic"`
	Routers      []Router       `json:"routers"`
	Links        []Link         `json:"links"`
	Faults       []Fault        `json:"faults"`
	Reactions    []Reaction     `json:"reactions"`
	Requirements []Requirement  `json:"requirements"`
	Violations   []Violation    `json:"violations"`

	description string
	doubt       string // what stands in the way of a pass, beside violations
}

// Interrupt is what became of one identifier's raises.
type Interrupt struct {
	ID           spw.ID  `json:"id"`
	Raised       int64   `json:"raised"`
	Refused      int64   `json:"refused"`
	Sent         int64   `json:"sent"`
	Delivered    int64   `json:"delivered"`
	Acknowledged int64   `json:"acknowledged"`
	TimedOut     int64   `json:"timed_out"`
	Lost         int64   `json:"lost"`
	Merged       int64   `json:"merged"`
	Redundant    int64   `json:"redundant"`
	Latency      Latency `json:"latency_ns"`

	Tally *check.Tally `json:"-"`
	Way   string       `json:"-"` // its sources and handlers
}

// Latency sums a distribution up. It is all zero when nothing arrived.
type Latency struct {
	Min  spw.Nanoseconds `json:"min"`
	Mean spw.Nanoseconds `json:"mean"`
	P99  spw.Nanoseconds `json:"p99"`
	Max  spw.Nanoseconds `json:"max"`
}

// Link is how one link fared. The pairs go by direction: from the first device
// in its name, then from the second.
type Link struct {
	Link         string             `json:"link"`
	State        string             `json:"state"`
	Restarts     int64              `json:"restarts"`
	Errors       LinkErrors         `json:"errors"`
	RefusedCodes int64              `json:"refused_codes"`
	Load         [2]float64         `json:"load"`
	Blocked      [2]spw.Nanoseconds `json:"blocked_ns"`
	// Down is what keeps the link out of Run at the end, if the scenario says so.
	Down string `json:"down,omitempty"`

	Meant bool `json:"-"` // it is down by its settings, not by a fault
}

// LinkErrors counts what the two ends of a link detected.
type LinkErrors struct {
	Disconnect int64 `json:"disconnect"`
	Parity     int64 `json:"parity"`
	Escape     int64 `json:"escape"`
	Credit     int64 `json:"credit"`
	Sequence   int64 `json:"sequence"`
}

// Fault is how often one fault struck.
type Fault struct {
	Kind  string `json:"kind"`
	Where string `json:"where"`
	Fired int64  `json:"fired"`

	When string `json:"-"` // as the scenario gives it
}

// Violation is a broken rule.
type Violation struct {
	Rule   model.Rule      `json:"rule"`
	At     spw.Nanoseconds `json:"at_ns"`
	Device string          `json:"device"`
	ID     *spw.ID         `json:"id"` // null where no identifier is concerned
	// Flow and Bound name the requirement on a flow that was missed, if one was.
	Flow  *int        `json:"flow,omitempty"`
	Bound model.Bound `json:"bound,omitempty"`
	// Explanation is a headline, then the story and any hints, a line each.
	Explanation string `json:"explanation"`
	Count       int64  `json:"count"`
	// Tolerated says that the scenario expects violations, and allows this one.
	Tolerated bool `json:"-"`

	Found check.Violation `json:"-"`
}
