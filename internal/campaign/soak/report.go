package soak

import (
	"io"
	"time"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/output/report"
)

// Report writes the summary as a page.
func (s *Summary) Report(w io.Writer, source report.Source) error {
	data := report.SoakData{
		Seed: s.Seed, Engine: s.Engine, Verdict: s.Verdict, Digest: s.Digest, Warnings: s.Warnings,
		Runs: s.Runs, Passed: s.Passed, Failed: s.Failed, Inconclusive: s.Inconclusive, Emulated: float64(s.Emulated), Wall: time.Duration(s.Wall),
		Findings: s.ReportRows(), Kinds: s.Kinds, FaultsDrawn: s.FaultsDrawn, FaultsFired: s.FaultsFired,
		Links: ReportTargets(s.Links), Devices: ReportTargets(s.Devices),
		LinkTransitions: reportSituations(s.LinkTransitions), ISRSituations: reportSituations(s.ISRSituations),
	}
	if s.Shard != campaign.Whole {
		data.Shard = s.Shard.String()
	}
	return report.Soak(w, s.scenario, &data, source)
}

// ReportTargets is links or devices as a page shows them.
func ReportTargets(targets []Target) (rows []report.Target) {
	for _, t := range targets {
		rows = append(rows, report.Target{Name: t.Name, FaultsFired: t.FaultsFired})
	}
	return rows
}

func reportSituations(situations []Situation) (rows []report.Situation) {
	for _, s := range situations {
		rows = append(rows, report.Situation(s))
	}
	return rows
}
