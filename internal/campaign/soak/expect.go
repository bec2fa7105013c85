package soak

import (
	"slices"

	"github.com/spwemu/spwemu/scenarios"
)

// setAsideExpectations drops what cannot be asked of runs under any faults at all.
func (c *Campaign) setAsideExpectations() {
	expect := c.doc.Expect
	if expect == nil {
		return
	}
	if expect.Only = false; len(expect.Violations) > 0 {
		expect.Violations = nil
		c.warnings = append(c.warnings, "expect.violations is set aside: in a campaign every broken rule is a finding")
	}
	const why = " set aside, as a drawn fault may cut the only path; soak: {hold_max_lost: true} keeps them"
	if c.doc.Soak == nil || !c.doc.Soak.HoldMaxLost {
		if setAsideCounts(expect) {
			c.warnings = append(c.warnings, "max_lost and max_refused are"+why)
		}
		if setAsideLosses(expect) {
			c.warnings = append(c.warnings, "max_lost, max_unsent, max_failed and min_throughput of flows are"+why)
		}
	}
	if len(expect.Interrupts)+len(expect.Traffic) == 0 {
		c.doc.Expect = nil
	}
}

// setAsideCounts leaves deadlines only their latency, and reports whether they had more.
func setAsideCounts(expect *scenarios.Expect) (had bool) {
	for i := range expect.Interrupts {
		d := &expect.Interrupts[i]
		had = had || d.MaxLost != nil || d.MaxRefused != nil
		d.MaxLost, d.MaxRefused = nil, nil
	}
	expect.Interrupts = slices.DeleteFunc(expect.Interrupts, func(d scenarios.Deadline) bool { return d.MaxLatency == nil })
	return had
}

// setAsideLosses leaves flows only their bounds on time, and reports whether they had more.
func setAsideLosses(expect *scenarios.Expect) (had bool) {
	for i := range expect.Traffic {
		q := &expect.Traffic[i]
		had = had || q.MaxLost != nil || q.MaxUnsent != nil || q.MaxFailed != nil || q.MinThroughput > 0
		q.MaxLost, q.MaxUnsent, q.MaxFailed, q.MinThroughput = nil, nil, nil, 0
	}
	expect.Traffic = slices.DeleteFunc(expect.Traffic, func(q scenarios.Requirement) bool { return q.MaxLatency == nil && q.MaxRoundTrip == nil })
	return had
}
