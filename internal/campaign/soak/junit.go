package soak

import (
	"fmt"
	"strings"
	"time"

	"github.com/spwemu/spwemu/internal/output/junit"
	"github.com/spwemu/spwemu/internal/text"
)

// JUnit is the summary for a CI server.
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
	suite.Cases = s.JUnitCases(s.Verdict, s.Warnings)
	return suite
}
