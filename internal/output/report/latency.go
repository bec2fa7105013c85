package report

import (
	"fmt"
	"html/template"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/judge/stats"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/output/chart"
	"github.com/spwemu/spwemu/internal/output/netview"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

type interruptRow struct {
	result.Interrupt
	Bound, Deadline spw.Time // 0 for none
}

// Late reports whether some raise missed its deadline.
func (r interruptRow) Late() bool { return r.Deadline > 0 && r.Tally.Latency.Max > r.Deadline }

func interruptRows(sc *model.Scenario, plan *timing.Plan, r *result.Result) (rows []interruptRow) {
	for _, in := range r.Interrupts {
		row := interruptRow{Interrupt: in, Bound: timing.RoundUp(plan.LatencyOf(in.ID))}
		for _, d := range sc.Expect.Deadlines {
			if d.ID == in.ID && d.MaxLatency != spw.Never {
				row.Deadline = d.MaxLatency
			}
		}
		rows = append(rows, row)
	}
	return rows
}

func interruptChart(rows []interruptRow) template.HTML {
	var spreads []chart.Spread
	for _, row := range rows {
		if row.Tally.Latency.Count > 0 {
			s := spread(fmt.Sprintf("interrupt %d", row.ID), "interrupt", &row.Tally.Latency)
			s.Bound, s.Deadline = row.Bound, row.Deadline
			spreads = append(spreads, s)
		}
	}
	return chart.Spreads("The latency of each interrupt", spreads)
}

func trafficChart(rows []result.Traffic) template.HTML {
	var spreads []chart.Spread
	for _, row := range rows {
		if row.Tally.Latency.Count > 0 {
			name := netview.Shorten(text.Plain(row.From), 20) + " → " + netview.Shorten(text.Plain(row.To), 20)
			spreads = append(spreads, spread(name, "packet", &row.Tally.Latency))
		}
	}
	return chart.Spreads("The latency of each flow", spreads)
}

func spread(name string, ink chart.Ink, s *stats.Spans) chart.Spread {
	out := chart.Spread{Name: name, Ink: ink, Min: s.Min, Max: s.Max}
	shares := min(s.Count, 256)
	for i := range shares {
		out.Quantiles = append(out.Quantiles, s.Percentile(100*(float64(i)+0.5)/float64(shares)))
	}
	return out
}
