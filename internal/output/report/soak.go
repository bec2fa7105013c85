package report

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/output/netview"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// SoakData is what the page of a soak shows, or of an exploration.
type SoakData struct {
	// Space is what an exploration covered, a sentence at a time. A soak has none.
	Space                              []string
	Seed                               spw.Seed
	Engine, Digest                     string
	Shard                              string // empty for a whole campaign
	Verdict                            result.Verdict
	Warnings                           []string
	Runs, Passed, Failed, Inconclusive int64
	Emulated                           spw.Nanoseconds
	Wall                               time.Duration

	Kinds                          []string // of fault, in the order to show them
	FaultsDrawn, FaultsFired       map[string]int64
	Links, Devices                 []Target
	LinkTransitions, ISRSituations []Situation
	Findings                       []Finding
}

// Target is a link or a device, and the faults that fired there, by kind.
type Target struct {
	Name        string
	FaultsFired map[string]int64
}

// Situation is something that can happen, and in how many runs it did.
type Situation struct {
	Name string
	Runs int64
}

// Finding is one rule broken for one cause.
type Finding struct {
	Rule               model.Rule
	Cause, Explanation string
	Runs               int64
	Devices            []string
	Seed               spw.Seed
	Replay, File, Text string // of its reproducer
}

type soakBody struct {
	*SoakData
	Warnings capped[string]
	Findings []finding
	Targets  capped[Target]
	Reach    []reached
}

type finding struct {
	Finding
	Headline, Story string
	Scenario        []byte
}

// reached is a group of situations, and how many of them some run came to.
type reached struct {
	Title   string
	Rows    []Situation
	Reached int
}

// Share is the part of a campaign's runs that a count is.
func (b soakBody) Share(runs int64) float64 { return float64(runs) / float64(max(1, b.Runs)) }

// marking is a device or a link, as NetworkView takes it in a state.
type marking struct {
	Mark string `json:"mark,omitempty"`
	Note string `json:"note"`
}

// Soak writes the report of a campaign.
func Soak(w io.Writer, sc *model.Scenario, s *SoakData, source Source) error {
	body := soakBody{SoakData: s, Warnings: firstOf(s.Warnings, mostRows), Targets: firstOf(struck(s), mostListed)}
	numbers, spots := newNumbers(sc), []spot{}
	for _, f := range s.Findings {
		spots = append(spots, numbers.place(f.Devices, nil))
		headline, story, _ := strings.Cut(f.Explanation, "\n")
		listed := finding{Finding: f, Headline: headline, Story: story}
		if len(f.Text)*len(s.Findings) <= 4*mostScenario {
			listed.Scenario = []byte(f.Text)
		}
		body.Findings = append(body.Findings, listed)
	}
	for _, group := range []reached{{Title: "Link transitions", Rows: s.LinkTransitions}, {Title: "ISR situations", Rows: s.ISRSituations}} {
		for _, row := range group.Rows {
			group.Reached += int(min(1, row.Runs))
		}
		if len(group.Rows) > 0 {
			body.Reach = append(body.Reach, group)
		}
	}
	gist := fmt.Sprintf("Of %s runs, %s passed, %s failed and %s were inconclusive.", grouped(s.Runs), grouped(s.Passed), grouped(s.Failed), grouped(s.Inconclusive))
	if s.Verdict == result.Pass {
		gist = fmt.Sprintf("No rule was broken in any run of %s.", grouped(s.Runs))
	}
	if s.Shard != "" {
		gist += fmt.Sprintf(" This is shard %s of a campaign.", s.Shard)
	}
	kind, seed := "soak", "First seed"
	if s.Space != nil {
		kind, seed = "explore", "Seed"
	}
	return page{
		Kind: kind, Title: sc.Name, Description: plainLines(sc.Description), Source: source,
		Verdict: string(s.Verdict), Tone: tone(s.Verdict), Gist: gist,
		Facts: []fact{
			{"Network", outline(sc)}, {"Emulated", rough(s.Emulated)}, {"Wall clock", s.Wall.Round(time.Millisecond).String()},
			{seed, fmt.Sprint(s.Seed)}, {"Engine", s.Engine}, {"Digest", s.Digest},
		},
		template: "soak.html", body: body, scripts: []string{"map.js"},
		data: map[string]any{"network": netview.Draw(&sc.Network), "state": coverage(sc, s), "spots": spots},
	}.write(w)
}

// struck is the links and devices where some fault fired.
func struck(s *SoakData) (targets []Target) {
	for _, group := range [][]Target{s.Links, s.Devices} {
		for _, t := range group {
			if strikes(s, t) != "" {
				targets = append(targets, t)
			}
		}
	}
	return targets
}

func strikes(s *SoakData, t Target) string {
	var parts []string
	for _, kind := range s.Kinds {
		if n := t.FaultsFired[kind]; n > 0 {
			parts = append(parts, grouped(n)+" "+kind)
		}
	}
	return strings.Join(parts, ", ")
}

// coverage marks where faults fired, where they could have and did not, and
// where rules were broken.
func coverage(sc *model.Scenario, s *SoakData) map[string]map[int]marking {
	numbers := newNumbers(sc)
	mark := func(targets []Target, number map[string]int) map[int]marking {
		marks := map[int]marking{}
		for _, t := range targets {
			if marks[number[t.Name]] = (marking{"note", strikes(s, t)}); strikes(s, t) == "" {
				marks[number[t.Name]] = marking{"warning", "never struck"}
			}
		}
		return marks
	}
	devices := mark(s.Devices, numbers.devices)
	for _, f := range s.Findings {
		for _, d := range numbers.place(f.Devices, nil).Devices {
			devices[d] = marking{"error", strings.TrimSpace(devices[d].Note + "\n" + text.Plain(string(f.Rule)))}
		}
	}
	return map[string]map[int]marking{"devices": devices, "links": mark(s.Links, numbers.links)}
}
