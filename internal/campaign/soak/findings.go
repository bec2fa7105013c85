package soak

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/output/junit"
	"github.com/spwemu/spwemu/internal/output/report"
)

// Findings is those of one summary, and gives their part of each of its outputs.
type Findings []Finding

// OutcomeOf is a verdict's, unless a finding accuses the emulator.
func (all Findings) OutcomeOf(verdict result.Verdict) campaign.Outcome {
	switch {
	case slices.ContainsFunc(all, func(f Finding) bool { return f.Rule == Crashed || f.Rule == NotRepeatable }):
		return campaign.EmulatorBug
	case verdict == result.Pass:
		return campaign.Passed
	default:
		return campaign.NotPassed
	}
}

// PrintFindings writes the account of each.
func (all Findings) PrintFindings(w io.Writer) {
	for i := range all {
		f := &all[i]
		fmt.Fprintf(w, "\nFAIL %s  %s\n", f.Rule, f.Account())
		if f.Reproducer == "" { // a night's work is not lost for want of a folder
			fmt.Fprintf(w, "\n%s", f.Text)
		}
	}
}

// JUnitCases are the same whatever the outcome, so that a CI server can follow
// each from build to build: one for each rule, and one for being conclusive.
func (all Findings) JUnitCases(verdict result.Verdict, warnings []string) (cases []junit.Case) {
	for _, rule := range append(model.Rules(), Crashed, NotRepeatable) {
		c := junit.Case{Name: string(rule)}
		for _, f := range all {
			if f.Rule == rule {
				c.Outcome, c.Details = junit.Failed, c.Details+f.Account()+"\n\n"+f.Text+"\n"
				c.Message, _, _ = strings.Cut(c.Details, "\n")
			}
		}
		cases = append(cases, c)
	}
	whole := junit.Case{Name: "conclusive"}
	if verdict == result.Inconclusive {
		whole.Outcome, whole.Message, whole.Details = junit.Errored, "the campaign is inconclusive", strings.Join(warnings, "\n")
	}
	cases = append(cases, whole)
	return cases
}

// ReportRows is the findings as a page shows them.
func (all Findings) ReportRows() (rows []report.Finding) {
	for _, f := range all {
		rows = append(rows, report.Finding{
			Rule: f.Rule, Cause: f.CauseInWords(), Explanation: f.Explanation, Runs: f.Runs, Devices: f.Devices,
			Seed: f.Seed, Replay: f.Replay, File: f.File, Text: f.Text,
		})
	}
	return rows
}
