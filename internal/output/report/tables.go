package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
)

// trafficRows puts the flows with trouble first, if not all fit.
func trafficRows(r *result.Result) capped[result.Traffic] {
	flows := slices.Clone(r.Traffic)
	if len(flows) > mostRows {
		slices.SortStableFunc(flows, func(a, b result.Traffic) int { return cmp.Compare(b.Sent-b.Received, a.Sent-a.Received) })
	}
	return firstOf(flows, mostRows)
}

type linkRow struct {
	result.Link
	Ports, Rate, Trouble string
	Stalled              [2]float64 // the share of the run spent waiting for credit
}

// linkRows puts the links with errors first, then the busiest.
func linkRows(sc *model.Scenario, r *result.Result) capped[linkRow] {
	rows := make([]linkRow, len(r.Links))
	for i, l := range r.Links {
		link := sc.Links[i]
		row := linkRow{Link: l, Ports: fmt.Sprintf("%d – %d", link.Ends[0].Port, link.Ends[1].Port), Rate: link.Rates[0].String(), Trouble: trouble(l)}
		if link.Rates[1] != link.Rates[0] {
			row.Rate += ", " + link.Rates[1].String()
		}
		for side := range row.Stalled {
			row.Stalled[side] = l.Blocked[side] / max(1, r.Emulated)
		}
		rows[i] = row
	}
	weight := func(r linkRow) float64 {
		troubled := r.Restarts > 0 || r.RefusedCodes > 0 || r.Errors != result.LinkErrors{}
		if load := max(r.Load[0]+r.Stalled[0], r.Load[1]+r.Stalled[1]); !troubled {
			return load
		}
		return 2
	}
	slices.SortStableFunc(rows, func(a, b linkRow) int { return cmp.Compare(weight(b), weight(a)) })
	return firstOf(rows, mostRows/2)
}

func trouble(l result.Link) string {
	var parts []string
	if l.State != spw.Run.String() {
		parts = append(parts, "ends in "+l.State)
	}
	e := l.Errors
	names := []string{"restart", "disconnect", "parity", "escape", "credit", "sequence", "refused by a mask"}
	for i, n := range []int64{l.Restarts, e.Disconnect, e.Parity, e.Escape, e.Credit, e.Sequence, l.RefusedCodes} {
		if n > 0 {
			parts = append(parts, fmt.Sprintf("%s ×%s", names[i], grouped(n)))
		}
	}
	return strings.Join(parts, ", ")
}

// margin is one time beside what the network needs of it.
type margin struct {
	Name         string
	Auto, Safe   bool
	Value, Least spw.Nanoseconds
}

// Ratio is how many times over the need is met.
func (m margin) Ratio() float64 { return m.Value / max(m.Least, 1e-3) }

// Share puts a ratio of one at the middle of a bar.
func (m margin) Share() float64 { return m.Ratio() / 2 }

// plannedMargins puts the unsafe ones first.
func plannedMargins(plan *timing.Plan) []margin {
	var unsafe, safe []margin
	for _, m := range plan.Margins() {
		row := margin{m.Key.String(), !m.Given, m.Safe(), m.Value.Nanoseconds(), timing.RoundUp(m.Least).Nanoseconds()}
		if owner := plan.Owner(m); owner != "" {
			row.Name += " of " + owner
		}
		if row.Safe {
			safe = append(safe, row)
		} else {
			unsafe = append(unsafe, row)
		}
	}
	return append(unsafe, safe...)
}
