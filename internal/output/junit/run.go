package junit

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/text"
)

// OfRun has a case for each rule and each bound on a flow, and one for the run having
// done all that its scenario asks. Some case does not pass exactly when the verdict is not a pass.
func OfRun(sc *model.Scenario, r *result.Result, command string) Suite {
	var summary strings.Builder
	r.Print(&summary)
	s := Suite{
		Name: text.Plain(r.Scenario), Wall: time.Duration(r.Wall), Output: summary.String(),
		Properties: []Property{
			{"verdict", string(r.Verdict)}, {"seed", fmt.Sprint(r.Seed)}, {"engine", r.Engine},
			{"digest", r.Digest}, {"command", command},
		},
	}
	for _, rule := range model.Rules() {
		s.Cases = append(s.Cases, ruleCase(rule, sc.Expect.Violations, r))
	}
	for _, q := range r.Requirements {
		if q.Flow != nil {
			s.Cases = append(s.Cases, requirementCase(&q, r))
		}
	}
	whole := Case{Name: "conclusive"}
	if r.Verdict == result.Inconclusive {
		whole.Outcome, whole.Message = Errored, "the run is inconclusive"
		whole.Details = strings.Join(r.Warnings, "\n")
	}
	s.Cases = append(s.Cases, whole)
	return s
}

func ruleCase(rule model.Rule, expected []model.Rule, r *result.Result) Case {
	var stories []string
	tolerated := true
	for _, v := range r.Violations {
		if v.Rule == rule {
			stories, tolerated = append(stories, v.Explanation), v.Tolerated
		}
	}
	c := Case{Name: string(rule), Details: strings.Join(stories, "\n\n")}
	switch {
	case !tolerated:
		c.Outcome = Failed
		c.Message, _, _ = strings.Cut(stories[0], "\n")
	case stories == nil && slices.Contains(expected, rule):
		c.Outcome, c.Message = Failed, fmt.Sprintf("the scenario expects %s, which did not occur", rule)
	}
	return c
}

func requirementCase(q *result.Requirement, r *result.Result) Case {
	c := Case{Name: text.Plain(fmt.Sprintf("%s of %s", q.Bound, q.On))}
	if q.Measured != nil {
		c.Details = fmt.Sprintf("measured %s, against a limit of %s", q.Unit.Format(*q.Measured), q.Unit.Format(q.Limit))
	}
	switch {
	case q.Verdict == result.Fail && slices.ContainsFunc(r.Unexpected(), func(v result.Violation) bool { return v.Rule == model.Late }):
		c.Outcome, c.Message = Failed, c.Details
		for _, v := range r.Violations {
			if v.Bound == q.Bound && *v.Flow == *q.Flow {
				c.Details = v.Explanation
			}
		}
	case q.Verdict == result.Inconclusive && r.Verdict != result.Pass:
		c.Outcome, c.Message = Errored, "the run does not show whether it holds"
	}
	return c
}
