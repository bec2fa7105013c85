package junit

import (
	"io"
	"strings"
	"time"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/text"
)

// OfCampaign begins the suite of a campaign that has a case for each run.
func OfCampaign(name string, wall time.Duration, summary interface{ Print(io.Writer) }, verdict result.Verdict, digest string) Suite {
	var printed strings.Builder
	summary.Print(&printed)
	return Suite{
		Name: text.Plain(name), Wall: wall, Output: printed.String(),
		Properties: []Property{{Name: "verdict", Value: string(verdict)}, {Name: "digest", Value: digest}},
	}
}

// Add adds a case by its verdict. The message is shown only if it did not pass.
func (s *Suite) Add(name string, verdict result.Verdict, message, details string) {
	outcome := map[result.Verdict]Outcome{result.Pass: Passed, result.Fail: Failed, result.Inconclusive: Errored}[verdict]
	s.Cases = append(s.Cases, Case{Name: text.Plain(name), Outcome: outcome, Message: text.Plain(message), Details: details})
}
