package inspect

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/pins/monitor"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// mostPrinted is how many violations of each rule the summary shows.
const mostPrinted = 5

// Print writes the summary.
func (r *Result) Print(w io.Writer) {
	fmt.Fprintf(w, "%s: %s to %s\n\n", text.Plain(r.Capture), spw.FromNanoseconds(r.From).Rough(), spw.FromNanoseconds(r.To).Rough())
	table := text.Table{Align: "rlrrrrrrrrr"}
	table.Add("wire", "data,strobe", "rate", "starts", "FCTs", "codes", "packets", "bytes", "EEPs", "cut", "RMAP")
	for i, wire := range r.Wires {
		cells := []string{fmt.Sprint(i + 1), text.Plain(wire.Data + "," + wire.Strobe), wire.Rate.String()}
		for _, n := range []int64{wire.Starts, wire.FCTs, wire.Codes, wire.Packets, wire.Bytes, wire.EEPs, wire.Cut, wire.RMAP.Commands + wire.RMAP.Replies} {
			cells = append(cells, fmt.Sprint(n))
		}
		table.Add(cells...)
	}
	table.Print(w)
	if len(r.Wires) == 1 {
		fmt.Fprintln(w, "credit and most of the handshake are judged only with both wires")
	}
	for i, warning := range r.Warnings {
		if i == 0 {
			fmt.Fprintln(w)
		}
		fmt.Fprintln(w, "warning:", warning)
	}
	printed := map[monitor.Rule]bool{}
	for _, v := range r.Violations {
		if !printed[v.Rule] {
			printed[v.Rule] = true
			r.printRule(w, v.Rule)
		}
	}
	fmt.Fprintf(w, "\n%s  %s\n", strings.ToUpper(string(r.Verdict)), r.reason())
}

func (r *Result) printRule(w io.Writer, rule monitor.Rule) {
	fmt.Fprintf(w, "\nFAIL %s  ECSS-E-ST-50-12C Rev.1, %s\n", rule, rule.Clause())
	shown := int64(0)
	for _, v := range r.Violations {
		if v.Rule == rule && shown < mostPrinted {
			shown++
			fmt.Fprintf(w, "%s  wire %d  %s\n", timeColumn(spw.FromNanoseconds(v.At)), v.Wire, v.Explanation)
		}
	}
	if r.Counts[rule] > shown {
		fmt.Fprintf(w, "   this rule was broken %d times in all: --list shows each\n", r.Counts[rule])
	}
}

func (r *Result) reason() string {
	switch r.Verdict {
	case result.Fail:
		var rules []string
		for _, rule := range slices.Sorted(maps.Keys(r.Counts)) {
			rules = append(rules, string(rule))
		}
		return strings.Join(rules, ", ")
	case result.Inconclusive:
		return r.doubt
	default:
		return "no rule was broken"
	}
}
