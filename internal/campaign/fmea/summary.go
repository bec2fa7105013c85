package fmea

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// Format is the version of the summary's JSON. Fields may be added within one version.
const Format = 1

// Summary is the outcome of an analysis, or of one shard.
type Summary struct {
	Format   int             `json:"format"`
	Scenario string          `json:"scenario"`
	Seed     spw.Seed        `json:"seed"`
	Shard    campaign.Shard  `json:"shard"`
	Verdict  result.Verdict  `json:"verdict"`
	Digest   string          `json:"digest"`
	Complete bool            `json:"complete"`
	Wall     int64           `json:"wall_ns"`
	Warnings []string        `json:"warnings"`
	At       spw.Nanoseconds `json:"at_ns"`
	Order    int             `json:"order"`
	Modes    []string        `json:"modes"`
	// Services names the flows, and each interrupt from each source to each handler.
	Services []string `json:"services"`
	// Baseline is nil if the analysis was stopped before that run was over.
	Baseline *Baseline `json:"baseline"`
	// SinglePoints names each link and device of a case of that class, once.
	SinglePoints []string `json:"single_points"`
	Cases        []Case   `json:"cases"`

	analysis *analysis
	crashed  bool
}

// Baseline is the run with no failure.
type Baseline struct {
	Verdict result.Verdict `json:"verdict"`
	Digest  string         `json:"digest"`
	Rules   []model.Rule   `json:"rules"`
	Replay  string         `json:"replay"`
}

func (a *analysis) Summarise(_ context.Context, p campaign.Progress) (campaign.Summary, error) {
	made := p.Part.(*rows)
	s := &Summary{
		Format: Format, Scenario: a.sc.Name, Seed: a.sc.Seed, Shard: a.spec.Shard, Digest: made.Digest(), Complete: !p.CutShort,
		Wall: p.Wall.Nanoseconds(), Warnings: append([]string{}, slices.Concat(a.sc.Warnings, a.warnings)...), At: a.at.Nanoseconds(), Order: a.Order,
		Modes: strings.Split(names(a.Modes), ", "), Services: []string{}, SinglePoints: []string{}, Cases: make([]Case, 0, len(*made)),
		analysis: a, crashed: made.Crashed(),
	}
	for _, service := range a.services.list {
		s.Services = append(s.Services, service.name)
	}
	s.addCases(*made)
	if b := a.baseline; b != nil {
		s.Baseline = &Baseline{Verdict: b.Verdict, Digest: b.Digest, Rules: append([]model.Rule{}, campaign.NewRow(b.Result, effects{}).Rules...)}
		s.warnOfBlindSpots()
	}
	s.decide()
	return s, nil
}

func (s *Summary) addCases(made rows) {
	a, alone, named := s.analysis, map[int]toll{}, map[string]bool{}
	for i := range made {
		row := &made[i]
		c, t := a.newCase(row), a.toll(&row.Kept)
		if failed := a.cases[row.Case]; len(failed) == 1 {
			alone[failed[0]], c.Class = t, a.classifyOne(a.failures[failed[0]], t)
		} else {
			c.Class = classifyTwo(t, alone[failed[0]], alone[failed[1]])
		}
		if c.Class == SinglePoint && !named[c.Failed[0]] {
			named[c.Failed[0]], s.SinglePoints = true, append(s.SinglePoints, c.Failed[0])
		}
		s.Cases = append(s.Cases, c)
	}
	slices.SortStableFunc(s.Cases, func(a, b Case) int { return slices.Index(classes, a.Class) - slices.Index(classes, b.Class) })
}

func (s *Summary) warn(format string, args ...any) {
	s.Warnings = append(s.Warnings, fmt.Sprintf(format, args...))
}

func (s *Summary) warnOfBlindSpots() {
	a := s.analysis
	switch {
	case len(a.services.list) == 0:
		s.warn("the scenario has no requirements, and no flow or interrupt that a failure could cut off: add traffic or interrupts")
	case !a.hasRequirements():
		s.warn("the scenario has no requirements, so a run that loses everything may still pass: add expect.traffic or expect.interrupts. " +
			"Until then, any flow or interrupt that is cut off counts as harm")
	}
	switch s.Baseline.Verdict {
	case result.Fail:
		s.warn("the run with no failure breaks %s, which is not laid at any failure: mend that first", names(s.Baseline.Rules))
	case result.Inconclusive:
		s.warn("the run with no failure is inconclusive: %s", strings.Join(a.baseline.Warnings, "; "))
	default:
	}
	if slices.ContainsFunc(s.Cases, func(c Case) bool { return c.Verdict == result.Pass && s.judge(&c) == result.Fail }) {
		s.warn("a run passes though something with a requirement is cut off, as no bound counts what was never sent: add max_refused, max_unsent or min_throughput")
	}
	var idle []string
	for i, d := range a.baseline.fared {
		if d.since == 0 {
			idle = append(idle, s.Services[i])
		}
	}
	if len(idle) > 0 {
		s.warn("with no failure, nothing is delivered after %s by %s, so no case can show that it is cut off", a.at, some(idle))
	}
	if s.Order > 1 && s.Shard != campaign.Whole {
		s.warn("a shard lacks some single failures, so only merge can tell which pairs repeat them")
	}
}

// some lists a few names. The JSON has them all.
func some(all []string) string {
	const most = 4
	if len(all) > most {
		return series(append(slices.Clone(all[:most-1]), fmt.Sprint(len(all)-most+1, " more")))
	}
	return series(all)
}

func (s *Summary) decide() {
	if !s.Complete {
		s.warn("the analysis was stopped after %d of %s", len(s.Cases), text.Count(s.Shard.Share(int64(len(s.analysis.cases))), "case"))
	}
	has := func(v result.Verdict) bool {
		return slices.ContainsFunc(s.Cases, func(c Case) bool { return s.judge(&c) == v }) || s.Baseline != nil && s.Baseline.Verdict == v
	}
	switch {
	case has(result.Fail):
		s.Verdict = result.Fail
	case has(result.Inconclusive) || !s.Complete:
		s.Verdict = result.Inconclusive
	default:
		s.Verdict = result.Pass
	}
}

// judge is a case's share in the analysis's verdict. A run may pass though the network
// has cut something off, for want of a bound that would notice.
func (s *Summary) judge(c *Case) result.Verdict {
	switch cuts := c.Class == SinglePoint || c.Class == Pair; {
	case c.Verdict == result.Fail || cuts && s.analysis.hasRequirements():
		return result.Fail
	case cuts:
		return result.Inconclusive
	default:
		return c.Verdict
	}
}

// Outcome is the verdict, unless a run crashed.
func (s *Summary) Outcome() campaign.Outcome {
	switch {
	case s.crashed:
		return campaign.EmulatorBug
	case s.Verdict == result.Pass:
		return campaign.Passed
	default:
		return campaign.NotPassed
	}
}

// SaveReproducers gives each case the command that replays it.
func (s *Summary) SaveReproducers(save func(name, text string) (path string, err error)) error {
	a := s.analysis
	origin := a.Origin
	err := origin.Save(a.spec.Scenario, save)
	if s.Baseline != nil {
		s.Baseline.Replay = a.replay(origin, nil)
	}
	for i := range s.Cases {
		s.Cases[i].Replay = a.replay(origin, a.faults(s.Cases[i].number))
	}
	return err
}
