package soak

import (
	"fmt"
	"strings"
	"time"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/output/junit"
	"github.com/spwemu/spwemu/internal/text"
)

// JUnit has the same cases whatever the outcome, so that a CI server can follow
// each from build to build: one for each rule, and one for being conclusive.
func (s *Summary) JUnit() junit.Suite {
	var printed strings.Builder
	s.Print(&printed)
	suite := junit.Suite{
		Name: text.Plain(s.Scenario), Wall: time.Duration(s.Wall), Output: printed.String(),
		Properties: []junit.Property{
			{Name: "verdict", Value: string(s.Verdict)}, {Name: "seed", Value: fmt.Sprint(s.Seed)}, {Name: "shard", Value: s.Shard.String()},
			{Name: "runs", Value: fmt.Sprint(s.Runs)}, {Name: "digest", Value: s.Digest},
		},
	}
	for _, rule := range append(model.Rules(), Crashed, NotRepeatable) {
		c := junit.Case{Name: string(rule)}
		for _, f := range s.Findings {
			if f.Rule == rule {
				c.Outcome, c.Details = junit.Failed, c.Details+f.Account()+"\n\n"+f.Text+"\n"
				c.Message, _, _ = strings.Cut(c.Details, "\n")
			}
		}
		suite.Cases = append(suite.Cases, c)
	}
	whole := junit.Case{Name: "conclusive"}
	if s.Verdict == result.Inconclusive {
		whole.Outcome, whole.Message, whole.Details = junit.Errored, "the campaign is inconclusive", strings.Join(s.Warnings, "\n")
	}
	suite.Cases = append(suite.Cases, whole)
	return suite
}
