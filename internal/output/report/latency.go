package report

import (
	"cmp"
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

// trafficChart is of the slowest flows, if not all fit.
func trafficChart(r *result.Result) template.HTML {
	deadlines := map[int]spw.Time{}
	for _, q := range r.Requirements {
		if q.Flow != nil && q.Bound == model.MaxLatency {
			limit := spw.FromNanoseconds(q.Limit)
			deadlines[*q.Flow] = min(limit, cmp.Or(deadlines[*q.Flow], limit))
		}
	}
	var flows []int
	for i := range r.Traffic {
		if r.Traffic[i].Tally.EndToEnd.Count > 0 {
			flows = append(flows, i)
		}
	}
	var spreads []chart.Spread
	for _, i := range worstOf(flows, mostRows, func(i *int) float64 { return r.Traffic[*i].EndToEnd.Max }).Rows {
		s := spread(netview.Shorten(text.Plain(r.Traffic[i].Title), 40), "packet", &r.Traffic[i].Tally.EndToEnd)
		s.Deadline = deadlines[i]
		spreads = append(spreads, s)
	}
	return chart.Spreads("Each flow's time from end to end", spreads)
}

func spread(name string, ink chart.Ink, s *stats.Spans) chart.Spread {
	out := chart.Spread{Name: name, Ink: ink, Min: s.Min, Max: s.Max}
	shares := min(s.Count, 256)
	for i := range shares {
		out.Quantiles = append(out.Quantiles, s.Percentile(100*(float64(i)+0.5)/float64(shares)))
	}
	return out
}
