//go:build linux

package main

import (
	"strings"
	"testing"
)

func TestTheSidesMustAgree(t *testing.T) {
	ours := figures{"flow_0_sent": 1000, "flow_0_latency": 5000}
	for _, c := range []struct {
		name   string
		theirs figures
		blamed string
	}{
		{"the same, and a zero that we leave out", figures{"flow_0_sent": 1000, "flow_0_latency": 5000, "ticks": 0}, ""},
		{"latency just within", figures{"flow_0_sent": 1000, "flow_0_latency": 5099}, ""},
		{"latency just past", figures{"flow_0_sent": 1000, "flow_0_latency": 4899}, "flow_0_latency"},
		{"a count off by one", figures{"flow_0_sent": 1001, "flow_0_latency": 5000}, "flow_0_sent"},
		{"a count that they lack", figures{"flow_0_latency": 5000}, "flow_0_sent"},
		{"a count that we lack", figures{"flow_0_sent": 1000, "flow_0_latency": 5000, "ticks": 1}, "ticks"},
	} {
		_, err := agree(ours, c.theirs)
		if (err != nil) != (c.blamed != "") || err != nil && !strings.HasPrefix(err.Error(), c.blamed) {
			t.Errorf("%s: got %v", c.name, err)
		}
	}
}

func TestATargetIsJudgedByTheMedian(t *testing.T) {
	var pairs []pair
	for _, ratio := range []float64{9, 1, 1.5} {
		pairs = append(pairs, pair{sample{Emulated: ratio, CPU: 1}, sample{Emulated: 2, CPU: 2}})
	}
	row, met := target{"speed", faster, 2, unbounded}.judge(pairs)
	if want := "| speed | 1.5 | 1 to 9 | at least 2 | MISSED |"; met || row != want {
		t.Errorf("got %q, not %q", row, want)
	}
	if _, met := (target{"speed", faster, 0, 2}).judge(pairs); !met {
		t.Error("1.5 is not past 2")
	}
}
