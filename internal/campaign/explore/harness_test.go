package explore

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/scenarios"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// specOf takes the faults out of a built-in, a file or, if it has a colon, a
// scenario's text. bounds is its soak key.
func specOf(t *testing.T, scenario, bounds string, o Options) campaign.Spec {
	t.Helper()
	arg := scenario
	if strings.Contains(scenario, ":") {
		arg = "-"
	}
	doc, err := scenarios.Open(arg, strings.NewReader(scenario))
	must(t, err)
	doc.Faults = nil
	options, err := json.Marshal(o)
	must(t, err)
	text := fmt.Sprintf("%ssoak: {%s}\n", doc.Marshal(), bounds)
	return campaign.Spec{Kind: Kind.Name, Scenario: text, Engine: actors.Inline, Shard: campaign.Whole, Options: options}
}

func prepared(t *testing.T, spec campaign.Spec) (*campaign.Runner, *search) {
	t.Helper()
	runner, err := campaign.Kinds{Kind}.Open(spec)
	must(t, err)
	must(t, runner.Prepare(t.Context(), nil))
	return runner, runner.Campaign.(*search)
}

func work(t *testing.T, runner *campaign.Runner, cases int64, jobs int) campaign.Part {
	t.Helper()
	sum := Kind.NewPart()
	must(t, runner.Cores(jobs).Work(t.Context(), sum, cases, func() error { return nil }))
	return sum
}

func summarise(t *testing.T, runner *campaign.Runner, sum campaign.Part) *Summary {
	t.Helper()
	s, err := runner.Campaign.Summarise(t.Context(), campaign.Progress{Part: sum})
	must(t, err)
	return s.(*Summary)
}

// conduct takes a search all the way to its findings.
func conduct(t *testing.T, spec campaign.Spec) *Summary {
	t.Helper()
	runner, _ := prepared(t, spec)
	return summarise(t, runner, work(t, runner, runner.Cases, 2))
}

// walk visits a node and all below it.
func walk(t *testing.T, s *search, n *node, visit func(*node)) {
	visit(n)
	for i := range n.children {
		child, err := s.child(t.Context(), n, i)
		must(t, err)
		walk(t, s, child, visit)
	}
}
