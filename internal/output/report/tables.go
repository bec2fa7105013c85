package report

import (
	"fmt"
	"html/template"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// figures is a run's tables. Each is in the order of the result's JSON.
type figures struct {
	Requirements  capped[requirementRow]
	Interrupts    []interruptRow
	Margins       capped[margin]
	Traffic, RMAP capped[result.Traffic]
	Routers       capped[result.Router]
	Faults        capped[faultRow]
	Reactions     capped[result.Reaction]
	Links         capped[linkRow]
	LinksInShort  string

	InterruptChart, TrafficChart template.HTML
}

func newFigures(sc *model.Scenario, r *result.Result, struck map[int]spw.Time) figures {
	plan := timing.NewPlan(sc)
	undelivered := func(f *result.Traffic) float64 { return float64(f.Undelivered()) }
	commands := slices.DeleteFunc(slices.Clone(r.Traffic), func(f result.Traffic) bool { return f.RMAP == nil })
	f := figures{
		Requirements: requirementRows(r), Interrupts: interruptRows(sc, plan, r), Margins: plannedMargins(plan),
		Traffic: worstOf(r.Traffic, mostListed, undelivered),
		RMAP:    worstOf(commands, mostListed, func(f *result.Traffic) float64 { return float64(f.RMAP.Failed + f.RMAP.TimedOut) }),
		Routers: worstOf(r.Routers, mostListed, func(r *result.Router) float64 { return float64(r.Bytes) }),
		Faults:  faultRows(r, struck), Reactions: firstOf(r.Reactions, mostListed),
	}
	f.Links, f.LinksInShort = linkRows(sc, r)
	f.InterruptChart, f.TrafficChart = interruptChart(f.Interrupts), trafficChart(r)
	return f
}

// requirementRow has its figures in words.
type requirementRow struct {
	On, Limit, Measured, Margin string
	Bound                       model.Bound
	Verdict                     result.Verdict
}

func requirementRows(r *result.Result) capped[requirementRow] {
	rows := make([]requirementRow, len(r.Requirements))
	for i, q := range r.Requirements {
		rows[i] = requirementRow{q.On, q.Unit.Format(q.Limit), "–", "–", q.Bound, q.Verdict}
		if q.Measured != nil {
			rows[i].Measured, rows[i].Margin = q.Unit.Format(*q.Measured), q.Unit.Format(*q.Margin)
		}
	}
	return worstOf(rows, mostListed, func(q *requirementRow) float64 {
		return oneIf(q.Verdict == result.Fail) + oneIf(q.Verdict != result.Pass)
	})
}

type faultRow struct {
	result.Fault
	Struck spw.Time // for the first time
}

func faultRows(r *result.Result, struck map[int]spw.Time) capped[faultRow] {
	rows := make([]faultRow, len(r.Faults))
	for i, f := range r.Faults {
		rows[i] = faultRow{f, struck[i]}
	}
	return firstOf(rows, mostListed)
}

type linkRow struct {
	result.Link
	Ports, Rate string
	// Trouble is what went wrong, and Off the setting that keeps the link down.
	Trouble, Off string
	Stalled      [2]float64 // the share of the run spent waiting for credit
}

// linkRows also sums the links up, since trouble may be far down the table.
func linkRows(sc *model.Scenario, r *result.Result) (_ capped[linkRow], inShort string) {
	rows := make([]linkRow, len(r.Links))
	var troubled []string
	quiet, off := 0, 0
	for i, l := range r.Links {
		switch rows[i] = newLinkRow(sc.Links[i], l, r.Emulated); {
		case rows[i].Trouble != "":
			troubled = append(troubled, l.Link)
		case l.Meant:
			off++
		default:
			quiet++
		}
	}
	inShort = text.Count(quiet, "link") + " stayed in Run with no error"
	if off > 0 {
		inShort += fmt.Sprintf("; %d stayed down as configured", off)
	}
	if named := firstOf(troubled, 6); len(troubled) > 0 {
		inShort += fmt.Sprintf("; %d did not: %s%s", len(troubled), strings.Join(named.Rows, ", "), strings.Repeat(", and so on", min(1, named.More)))
	}
	return worstOf(rows, mostListed, func(l *linkRow) float64 { return 2*oneIf(l.Trouble != "") + max(l.Load[0], l.Load[1]) }), inShort + "."
}

func newLinkRow(link model.Link, l result.Link, emulated spw.Nanoseconds) linkRow {
	row := linkRow{Link: l, Ports: fmt.Sprintf("%d – %d", link.Ends[0].Port, link.Ends[1].Port), Rate: link.Rates[0].String()}
	if link.Rates[1] != link.Rates[0] {
		row.Rate += ", " + link.Rates[1].String()
	}
	for side := range row.Stalled {
		row.Stalled[side] = l.Blocked[side] / max(1, emulated)
	}
	var trouble []string
	switch {
	case l.Meant:
		row.Off = l.Down
	case l.Down != "":
		trouble = append(trouble, "down: "+l.Down)
	case l.State != spw.Run.String():
		trouble = append(trouble, "down, in "+l.State)
	}
	if l.Restarts > 0 {
		trouble = append(trouble, text.Count(l.Restarts, "restart"))
	}
	if errors := l.ErrorList(); errors != "" {
		trouble = append(trouble, errors)
	}
	row.Trouble = strings.Join(trouble, ", ")
	return row
}
