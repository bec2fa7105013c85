package explore

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/campaign/soak"
	"github.com/spwemu/spwemu/internal/output/junit"
	"github.com/spwemu/spwemu/internal/output/report"
	"github.com/spwemu/spwemu/internal/text"
)

// Print writes the summary: the space, then the findings, then the verdict.
func (s *Summary) Print(w io.Writer) {
	fmt.Fprintf(w, "%s: %s at depth %d, %s emulated in %s\n\n%s\n", text.Plain(s.Scenario),
		text.Count(s.Runs, "run"), s.Space.Depth, soak.Rough(s.Emulated), soak.Rough(s.Wall), s.reach())
	for _, sentence := range s.Space.Words {
		fmt.Fprintln(w, "  ", sentence)
	}
	if len(s.Warnings) > 0 {
		fmt.Fprintln(w)
	}
	for _, warning := range s.Warnings {
		fmt.Fprintln(w, "warning:", text.Plain(warning))
	}
	s.PrintFindings(w)
	gist, extent := "no finding in "+text.Count(s.Runs, "run"), "not complete"
	if s.Failed > 0 {
		gist = fmt.Sprintf("%s in %d of %s", text.Count(len(s.Findings), "finding"), s.Failed, text.Count(s.Runs, "run"))
	}
	if s.Complete {
		extent = "complete"
	}
	fmt.Fprintf(w, "\n%s  %s, %s, digest %s\n", strings.ToUpper(string(s.Verdict)), gist, extent, s.Digest)
}

// reach says how much of the space was covered.
func (s *Summary) reach() string {
	switch {
	case s.Complete:
		return "Every case of this space was run:"
	case s.Shard != campaign.Whole:
		return fmt.Sprintf("Shard %s has only a part of this space, until it is merged:", s.Shard)
	default:
		return "Only a part of this space was run:"
	}
}

// JUnit is the summary for a CI server.
func (s *Summary) JUnit() junit.Suite {
	var printed strings.Builder
	s.Print(&printed)
	return junit.Suite{
		Name: text.Plain(s.Scenario), Wall: time.Duration(s.Wall), Output: printed.String(), Cases: s.JUnitCases(s.Verdict, s.Warnings),
		Properties: []junit.Property{
			{Name: "verdict", Value: string(s.Verdict)}, {Name: "complete", Value: fmt.Sprint(s.Complete)}, {Name: "depth", Value: fmt.Sprint(s.Space.Depth)},
			{Name: "shard", Value: s.Shard.String()}, {Name: "runs", Value: fmt.Sprint(s.Runs)}, {Name: "digest", Value: s.Digest},
		},
	}
}

// Report writes the summary as a page.
func (s *Summary) Report(w io.Writer, source report.Source) error {
	data := report.SoakData{
		Space: append([]string{s.reach()}, s.Space.Words...), Findings: s.ReportRows(),
		Seed: s.Seed, Engine: "inline", Verdict: s.Verdict, Digest: s.Digest, Warnings: s.Warnings,
		Runs: s.Runs, Passed: s.Passed, Failed: s.Failed, Emulated: float64(s.Emulated), Wall: time.Duration(s.Wall),
		Kinds: s.strikes.Kinds, FaultsDrawn: s.strikes.FaultsDrawn, FaultsFired: s.strikes.FaultsFired,
		Links: soak.ReportTargets(s.strikes.Links), Devices: soak.ReportTargets(s.strikes.Devices),
	}
	if s.Shard != campaign.Whole {
		data.Shard = s.Shard.String()
	}
	return report.Soak(w, s.sc, &data, source)
}
