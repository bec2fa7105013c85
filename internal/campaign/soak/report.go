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
		Kinds: s.Kinds, FaultsDrawn: s.FaultsDrawn, FaultsFired: s.FaultsFired,
		Links: reportTargets(s.Links), Devices: reportTargets(s.Devices),
		LinkTransitions: reportSituations(s.LinkTransitions), ISRSituations: reportSituations(s.ISRSituations),
	}
	if s.Shard != campaign.Whole {
		data.Shard = s.Shard.String()
	}
	for _, f := range s.Findings {
		data.Findings = append(data.Findings, report.Finding{
			Rule: f.Rule, Cause: f.CauseInWords(), Explanation: f.Explanation, Runs: f.Runs, Devices: f.Devices,
			Seed: f.Seed, Replay: f.Replay, File: f.File, Text: f.Text,
		})
	}
	return report.Soak(w, s.scenario, &data, source)
}

func reportTargets(targets []Target) (rows []report.Target) {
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
