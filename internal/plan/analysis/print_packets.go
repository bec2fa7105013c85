package analysis

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/spwemu/spwemu/internal/text"
)

// The rows that the text shows.
const (
	mostFlows = 20
	mostWires = 5
)

// printFlows keeps the scenario's order if all fit, and else shows the slowest.
func (r Report) printFlows(t io.Writer) {
	if len(r.Flows) == 0 {
		return
	}
	flows := r.Flows
	if len(flows) > mostFlows {
		flows = slices.SortedStableFunc(slices.Values(flows), func(a, b Flow) int { return cmp.Compare(b.slowness(), a.slowness()) })[:mostFlows]
	}
	fmt.Fprintln(t, "\nPacket latency at worst, without faults")
	var why string
	for _, f := range flows {
		name, bound := f.From+" -> "+f.To, "no bound: "+text.Plain(f.Why)
		if f.Name != "" {
			name = f.Name + ": " + name
		}
		if f.LatencyBound != nil {
			bound = roundedUp(*f.LatencyBound).String()
		} else if f.Why == why {
			bound = "no bound, likewise"
		}
		why = f.Why
		fmt.Fprintf(t, "  %s\t%s\n", text.Plain(name), bound)
	}
	if rest := len(r.Flows) - len(flows); rest > 0 {
		fmt.Fprintf(t, "  and %d more, none slower, which --json lists\n", rest)
	}
}

func (f Flow) slowness() float64 {
	if f.LatencyBound == nil {
		return math.Inf(1)
	}
	return *f.LatencyBound
}

func (w Wire) fullness() float64 {
	if w.ASAP {
		return max(1, w.OfferedLoad)
	}
	return w.OfferedLoad
}

func (r Report) printWires(t io.Writer) {
	wires := slices.DeleteFunc(slices.Clone(r.Wires), func(w Wire) bool { return w.fullness() == 0 })
	if len(r.Flows) == 0 || len(wires) == 0 {
		return
	}
	slices.SortStableFunc(wires, func(a, b Wire) int { return cmp.Compare(b.fullness(), a.fullness()) })
	fmt.Fprintln(t, "\nLoad offered to the busiest wires")
	for _, w := range wires[:min(len(wires), mostWires)] {
		load := fmt.Sprintf("%.1f%%", 100*w.OfferedLoad)
		switch {
		case w.OfferedLoad > full:
			load += " OVERLOADED"
		case w.ASAP && load == "0.0%":
			load = "what asap traffic takes"
		case w.ASAP:
			load += ", and what asap traffic takes"
		}
		fmt.Fprintf(t, "  %s\t%s\n", text.Plain(w.Wire), load)
	}
}
