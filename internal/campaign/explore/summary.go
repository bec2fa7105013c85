package explore

import (
	"context"
	"fmt"
	"math"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/campaign/soak"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// Format is the version of the summary's JSON. Fields may be added within one version.
const Format = 1

// Summary is the outcome of an exploration, or of one shard.
type Summary struct {
	Format   int            `json:"format"`
	Scenario string         `json:"scenario"`
	Seed     spw.Seed       `json:"seed"`
	Shard    campaign.Shard `json:"shard"`
	Verdict  result.Verdict `json:"verdict"`
	Digest   string         `json:"digest"`
	Warnings []string       `json:"warnings"`

	// Complete says that every case of the Space was run.
	Complete bool  `json:"complete"`
	Space    Space `json:"space"`

	Runs          int64 `json:"runs"`
	Passed        int64 `json:"passed"`
	Failed        int64 `json:"failed"`
	Emulated      int64 `json:"emulated_ns"`
	Wall          int64 `json:"wall_ns"`
	soak.Findings `json:"findings"`

	strikes soak.Summary // only its kinds, faults, links and devices
	sc      *model.Scenario
}

// Summarise sums the search up, and shrinks an example of each failure.
func (s *search) Summarise(ctx context.Context, p campaign.Progress) (campaign.Summary, error) {
	sum, shard := p.Part.(*part), s.subject.Spec.Shard
	finished := s.root != nil && !p.CutShort && sum.Branches == shard.Share(s.cases())
	out := &Summary{
		Format: Format, Scenario: s.sc.Name, Seed: s.sc.Seed, Shard: shard, Digest: sum.Digest(), Warnings: append([]string{}, s.warnings...),
		Complete: finished && shard == campaign.Whole,
		Runs:     sum.Runs, Passed: sum.Passed, Failed: sum.Failed, Emulated: sum.Emulated, Wall: p.Wall.Nanoseconds(), sc: s.sc,
	}
	if s.root != nil && s.Depth > 0 {
		targets := *s.targets
		targets.Kinds = s.strengths.kinds
		s.subject.AddStrikes(&out.strikes, &targets, sum.Tally)
	}
	out.Space = s.space(sum, &out.strikes)
	out.Space.Estimate = int64(math.Round(s.estimate))
	out.decide(finished)
	var err error
	if out.Findings, err = s.subject.Investigate(ctx, p, sum.Failures, s.replan); ctx.Err() != nil && len(out.Findings) > 0 {
		out.Warnings = append(out.Warnings, soak.ShrinkingCutShort)
	}
	return out, err
}

// decide gives the verdict, and warns of whatever stands in the way of one.
func (s *Summary) decide(finished bool) {
	s.Verdict = result.Pass
	if !finished {
		s.Verdict = result.Inconclusive
		s.Warnings = append(s.Warnings, fmt.Sprintf("the search was stopped after %s, before its end", text.Count(s.Runs, "run")))
	}
	for _, f := range s.Space.Faults {
		if s.Complete && f.Fired == 0 && s.Space.DeadEnds < s.Runs {
			s.Verdict = result.Inconclusive
			s.Warnings = append(s.Warnings, fmt.Sprintf("no %s fired, so the search shows nothing about that kind", f.Kind))
		}
	}
	if s.Failed > 0 {
		s.Verdict = result.Fail
	}
}

// Outcome is the verdict, unless a finding accuses the emulator.
func (s *Summary) Outcome() campaign.Outcome { return s.OutcomeOf(s.Verdict) }
