package sweep

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/scenarios"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func TestValuesAreSplitOutsideBracketsAndQuotes(t *testing.T) {
	for list, want := range map[string]string{
		"1ms, 2ms":                 `["1ms" "2ms"]`,
		"[1, 2],{a: [3, 4], b: 5}": `["[1, 2]" "{a: [3, 4], b: 5}"]`,
		`"a,\",b",'c,'',[d',e`:     `["\"a,\\\",b\"" "'c,'',[d'" "e"]`,
		"it's,its":                 `["it's" "its"]`,
		"1,,2":                     "a value is empty",
		"":                         "a value is empty",
		"[1,2":                     "has no partner",
		"1],2":                     "has no partner",
		`"1,2`:                     "has no partner",
	} {
		a, err := NewAxis(scenarios.Override{Path: "p", Value: list})
		if got := fmt.Sprintf("%q", a.Values); err == nil && got != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %s and %v, want %s", list, got, err, want)
		}
	}
}

// A packet of 100 bytes takes 10 us at 100 Mbit/s, and 100 us at 10.
const link = `
network: {nodes: ["=a", "007"], links: ["=a -- 007"]}
traffic: [{name: science, from: "=a", to: "007", size: 100, every: 300us}]
expect: {traffic: {max_latency: 60us}}`

func prepare(t *testing.T, seeds int64, vary ...Axis) (*campaign.Runner, error) {
	t.Helper()
	spec := campaign.Spec{Kind: "sweep", Scenario: link, Shard: campaign.Whole, Options: must(json.Marshal(Options{Vary: vary, Seeds: seeds}))}
	runner, err := campaign.Kinds{Kind}.Open(spec)
	if err != nil {
		return nil, err
	}
	return runner, runner.Prepare(t.Context(), nil)
}

func TestTheVerdictTurnsWhereTheBoundIsPassed(t *testing.T) {
	runner := must(prepare(t, 2, Axis{"network.rate", []string{"100Mbit/s", "20Mbit/s", "10Mbit/s"}}, Axis{"traffic.science.size", []string{"100", "200"}}))
	part := must(runner.RunBatch(t.Context(), campaign.Batch{Cases: runner.Cases}))
	s := must(runner.Campaign.Summarise(t.Context(), campaign.Progress{Part: part})).(*Summary)
	var turns []string
	for _, turn := range s.Turns {
		turns = append(turns, turn.words)
	}
	want := []string{
		"network.rate: pass at 100Mbit/s, fail at 20Mbit/s, with traffic.science.size=200",
		"traffic.science.size: pass at 100, fail at 200, with network.rate=20Mbit/s",
		"network.rate: pass at 20Mbit/s, fail at 10Mbit/s, with traffic.science.size=100",
	}
	if !slices.Equal(turns, want) || len(s.Points) != 12 || s.Points[11].Seed != 2 || s.Outcome() != campaign.Passed {
		t.Errorf("%d points turn at %q", len(s.Points), turns)
	}
	var out strings.Builder
	if err := s.CSV(&out); err != nil {
		t.Fatal(err)
	}
	rows := must(csv.NewReader(strings.NewReader(out.String())).ReadAll())
	latency := slices.Index(rows[0], "science (=a -> 007) max_latency_ns")
	if got := rows[9]; len(rows) != 13 || !slices.Equal(got[:5], []string{"10Mbit/s", "100", "1", "fail", "yes"}) || got[latency] != fmt.Sprint(s.Points[8].Traffic[0].EndToEnd.Max) {
		t.Error(out.String())
	}
}

func TestAMistakeIsRefusedBeforeAnyPointRuns(t *testing.T) {
	many := Axis{"seed", strings.Fields(strings.Repeat("1 ", 1000))}
	for want, vary := range map[string][]Axis{
		`--vary traffic.sciencc.size=1: traffic has no item "sciencc" (did you mean "science"?)`: {{"traffic.sciencc.size", []string{"1"}}},
		`--vary network.rate=10: rate: "10" needs a unit`:                                        {{"network.rate", []string{"10Mbit/s", "10"}}},
		`--vary traffic.science.to=b: `:                                                          {{"traffic.science.to", []string{"007", "b"}}, {"seed", []string{"1", "2"}}},
		"traffic.science.port=":                                                                  {{"traffic.science.port", []string{"1", "2"}}},
		"--vary seed is given twice":                                                             {many, many},
		"the sweep has 1000000 points, past the limit":                                           {many, {"name", many.Values}},
	} {
		if _, err := prepare(t, 1, vary...); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
