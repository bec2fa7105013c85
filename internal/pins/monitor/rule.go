package monitor

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/spw"
)

// Rule is a rule of the standard that can be judged from the signals.
type Rule string

// The rules.
const (
	Parity            Rule = "parity"
	Escape            Rule = "escape"
	SimultaneousEdges Rule = "simultaneous_edges"
	UnknownLevel      Rule = "unknown_level"
	FirstNULL         Rule = "first_null"
	StartRate         Rule = "start_rate"
	MinimumRate       Rule = "minimum_rate"
	// Disconnect is a wire that falls silent in Run, with no error seen to cause
	// it. An end that is disabled or reset does so within the standard.
	Disconnect       Rule = "disconnect"
	MissedDisconnect Rule = "missed_disconnect"
	ResetTime        Rule = "reset_time"
	StartTimeout     Rule = "start_timeout"
	EarlyFCT         Rule = "early_fct"
	EarlyNChar       Rule = "early_nchar"
	EarlyCode        Rule = "early_code"
	CreditOverflow   Rule = "credit_overflow"
	NoCredit         Rule = "no_credit"
)

var clauses = map[Rule]string{
	Parity: "5.4.3.4", Escape: "5.4.9", SimultaneousEdges: "5.4.4", UnknownLevel: "5.4.4",
	FirstNULL: "5.4.5", StartRate: "5.4.10.1", MinimumRate: "5.4.10.2",
	Disconnect: "5.4.8", MissedDisconnect: "5.4.8", ResetTime: "5.5.7.1", StartTimeout: "5.5.7.1",
	EarlyFCT: "5.5.7.5", EarlyNChar: "5.5.7.6", EarlyCode: "5.5.7.6",
	CreditOverflow: "5.5.4", NoCredit: "5.5.4",
}

// Clause is where ECSS-E-ST-50-12C Rev.1 states the rule.
func (r Rule) Clause() string { return clauses[r] }

// Violation is a rule broken by what one wire carried.
type Violation struct {
	Rule        Rule
	Wire        Wire
	At          spw.Time
	Explanation string
}

// The ends of the ranges that 5.4.8, 5.4.10 and 5.5.7.1 allow.
const (
	shortestDisconnect = 727 * spw.Nanosecond
	shortestReset      = 5820 * spw.Nanosecond
	longestReset       = 7220 * spw.Nanosecond
	shortestWait       = 11640 * spw.Nanosecond
	longestWait        = 14330 * spw.Nanosecond
	longestBit         = 500 * spw.Nanosecond
	slowestStart       = 9 * spw.Mbps
	fastestStart       = 11 * spw.Mbps
)

// reaction is the time that an end is given to fall silent after its peer has.
// It has to cover the cable, whose length is not known, so it is the whole of
// the peer's ErrorReset.
const reaction = longestReset

func (w *wire) report(rule Rule, at spw.Time, format string, args ...any) {
	if w.options.Violation != nil {
		w.options.Violation(Violation{rule, w.id, at, fmt.Sprintf(format, args...)})
	}
}

// reportOnce is for a rule that, once broken, stays so until the transmitter stops.
func (w *wire) reportOnce(rule Rule, at spw.Time, format string, args ...any) {
	if w.reported[rule] {
		return
	}
	if w.reported == nil {
		w.reported = map[Rule]bool{}
	}
	w.reported[rule] = true
	w.fail(at)
	w.report(rule, at, format, args...)
}

// fail notes an error for which the link will restart.
func (w *wire) fail(at spw.Time) {
	w.failed, w.failedAt = true, at
	if w.peer != nil {
		w.peer.failed, w.peer.failedAt = true, at
	}
}
