package soak

import (
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/campaign/soak/tally"
	"github.com/spwemu/spwemu/scenarios"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// open makes the campaign of a built-in, a file or, if it has a colon, a scenario's text.
func open(t testing.TB, scenario string, kinds ...string) *Campaign {
	t.Helper()
	arg := scenario
	if strings.Contains(scenario, ":") {
		arg = "-"
	}
	doc, err := scenarios.Open(arg, strings.NewReader(scenario))
	must(t, err)
	if kinds != nil {
		doc.Soak = &scenarios.Soak{}
		doc.Soak.Faults, err = scenarios.ParseKinds(kinds)
		must(t, err)
	}
	c, err := New(t.Context(), campaign.Spec{Scenario: string(doc.Marshal()), Engine: actors.Inline, Shard: campaign.Whole}, nil)
	must(t, err)
	return c
}

func cores(c *Campaign, jobs int) campaign.Pool {
	return (&campaign.Runner{Kind: Kind, Spec: c.Spec, Campaign: c}).Cores(jobs)
}

func work(t testing.TB, c *Campaign, runs int64, jobs int) *tally.Tally {
	t.Helper()
	sum := tally.New()
	must(t, cores(c, jobs).Work(t.Context(), sum, runs, func() error { return nil }))
	return sum
}

// conduct takes a campaign all the way to its findings.
func conduct(t testing.TB, c *Campaign, runs int64) *Summary {
	t.Helper()
	sum := work(t, c, runs, 2)
	s, err := c.Summarise(t.Context(), campaign.Progress{Part: sum})
	must(t, err)
	return s.(*Summary)
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
