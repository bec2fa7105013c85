// Package analysis judges a scenario without running it: its bounds and times,
// and the static checks. It imports timing, latency, routing, flood, model,
// config and the vocabulary.
//
// It is the emulator's inside and not for import.
package analysis

import (
	"cmp"
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/routing"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
)

// Report is what `spwemu analyze` prints.
type Report struct {
	Format   int            `json:"format"`
	Scenario string         `json:"scenario"`
	Paper    Paper          `json:"paper"`
	Bound    Bound          `json:"bound"`
	Timing   timing.Summary `json:"timing"`
	Margins  []Margin       `json:"margins"`
	Flows    []Flow         `json:"flows"`
	Wires    []Wire         `json:"wires"`
	Findings []Finding      `json:"findings"`
}

// Paper is the timing paper's figures.
type Paper struct {
	PLen      int             `json:"plen"`
	PLenExact bool            `json:"plen_exact"`
	D         int             `json:"d"`
	TIPMax    spw.Nanoseconds `json:"t_ipmax_ns"`
	TH        spw.Nanoseconds `json:"t_h_ns"`
	TIMax     spw.Nanoseconds `json:"t_imax_ns"`
	TIMean    spw.Nanoseconds `json:"t_imean_ns"`
	TR        spw.Nanoseconds `json:"t_r_ns"`
	TN        spw.Nanoseconds `json:"t_n_ns"`
}

// Bound is the worst that can happen, whichever links fail.
type Bound struct {
	Latency spw.Nanoseconds `json:"latency_ns"`
	Wave    spw.Nanoseconds `json:"wave_ns"`
}

// Margin is one time beside what the network needs of it. With neither ID nor
// Device, it is the scenario's.
type Margin struct {
	Time   string          `json:"time"`
	ID     *spw.ID         `json:"id,omitempty"`
	Device string          `json:"device,omitempty"`
	Auto   bool            `json:"auto"`
	Value  spw.Nanoseconds `json:"value_ns"`
	Least  spw.Nanoseconds `json:"least_ns"`
	Safe   bool            `json:"safe"`
}

// Analyze bounds and checks a scenario.
func Analyze(s *model.Scenario) Report {
	a := &analyzer{Scenario: s, plan: timing.NewPlan(s), tables: routing.NewTables(&s.Network), stages: newStages(s), findings: []Finding{}}
	margins := a.checkTimes()
	for i := range s.Interrupts {
		in := &s.Interrupts[i]
		a.checkSources(in)
		a.checkAcknowledgers(in)
		a.checkHandlers(in)
		a.checkAcks(in)
		a.checkPeriods(in)
	}
	a.checkDeadlines()
	a.checkLegacy()
	a.checkCables()
	a.checkRoutes()
	flows, wires := a.checkPackets()
	a.checkEdges()
	a.checkCuts()
	slices.SortStableFunc(a.findings, func(x, y Finding) int { return cmp.Compare(x.Severity.rank(), y.Severity.rank()) })

	p := timing.PaperFigures(&s.Network)
	ns := spw.Time.Nanoseconds
	return Report{
		Format:   1,
		Scenario: s.Name,
		Paper:    Paper{p.PLen, p.PLenExact, p.D, ns(p.TIPMax), ns(p.TH), ns(p.TIMax), ns(p.TIMean), ns(p.TR), ns(p.TN)},
		Bound:    Bound{ns(a.plan.Latency), ns(a.plan.Wave)},
		Timing:   a.plan.Summary(),
		Margins:  margins,
		Flows:    flows,
		Wires:    wires,
		Findings: a.findings,
	}
}

// HasError reports whether something in the scenario cannot work at all.
func (r Report) HasError() bool {
	return slices.ContainsFunc(r.Findings, func(f Finding) bool { return f.Severity == Error })
}
