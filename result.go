package spwemu

import (
	"encoding/json"
	"strings"
	"time"

	"github.com/spwemu/spwemu/internal/judge/result"
)

// Verdict says whether the network held.
type Verdict string

// The verdicts.
const (
	Pass         Verdict = "pass"
	Fail         Verdict = "fail"
	Inconclusive Verdict = "inconclusive" // a fault never fired, say
)

// Result is the outcome of a run.
type Result struct {
	Verdict Verdict
	// Digest covers what happened and when.
	Digest       string
	Warnings     []string
	Violations   []Violation
	Interrupts   []Interrupt   // in order of ID
	Traffic      []Traffic     // the scenario's flows; a host's packets are not among them
	Requirements []Requirement // the bounds of the scenario's expect
	// JSON is the whole result, as `spwemu run --json` gives it.
	JSON string

	summary string
}

// Violation is a broken rule.
type Violation struct {
	Rule        string // such as duplicate_delivery
	At          time.Duration
	Device      string
	Explanation string // the story, in several lines
}

// Interrupt is what became of the raises of one identifier.
type Interrupt struct {
	ID                                      int
	Raised, Refused                         int64
	Delivered, Acknowledged, TimedOut, Lost int64
	MaxLatency                              time.Duration
}

// Traffic is what became of the packets of one flow.
type Traffic struct {
	From, To                      string
	Sent, Received, Errored, Lost int64
	MaxLatency                    time.Duration // from the start of a packet
	Name                          string
	Due, Dropped, Unsent          int64
	MaxEndToEnd                   time.Duration // from when a packet was due, even if it is still waiting
	DeliveredBPS                  float64
}

// Requirement is one bound on one flow or interrupt.
type Requirement struct {
	On      string // such as "science (camera -> memory)" or "interrupt 3"
	Bound   string // such as max_latency
	Verdict Verdict
	// The figures are nanoseconds, bits a second or a count, as the bound is.
	// Margin is negative for a miss. It and Measured are 0 with nothing to judge.
	Limit, Measured, Margin float64
}

// String is the summary that `spwemu run` prints.
func (r *Result) String() string { return r.summary }

func newResult(from *result.Result) (*Result, error) {
	whole, err := json.Marshal(from)
	if err != nil {
		return nil, err
	}
	var summary strings.Builder
	from.Print(&summary)
	r := &Result{Verdict: Verdict(from.Verdict), Digest: from.Digest, Warnings: from.Warnings, JSON: string(whole), summary: summary.String()}
	for _, v := range from.Violations {
		r.Violations = append(r.Violations, Violation{string(v.Rule), time.Duration(v.At), v.Device, v.Explanation})
	}
	for _, in := range from.Interrupts {
		r.Interrupts = append(r.Interrupts, Interrupt{
			int(in.ID), in.Raised, in.Refused, in.Delivered, in.Acknowledged, in.TimedOut, in.Lost, time.Duration(in.Latency.Max),
		})
	}
	for _, t := range from.Traffic {
		r.Traffic = append(r.Traffic, Traffic{
			t.From, t.To, t.Sent, t.Received, t.Errored, t.Lost, time.Duration(t.Latency.Max),
			t.Name, t.Due, t.Dropped, t.Unsent, time.Duration(t.EndToEnd.Max), t.Delivered,
		})
	}
	for _, q := range from.Requirements {
		row := Requirement{On: q.On, Bound: string(q.Bound), Verdict: Verdict(q.Verdict), Limit: q.Limit}
		if q.Measured != nil {
			row.Measured, row.Margin = *q.Measured, *q.Margin
		}
		r.Requirements = append(r.Requirements, row)
	}
	return r, nil
}
