package sweep

import (
	"context"
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/text"
	"github.com/spwemu/spwemu/scenarios"
)

// Format is the version of the summary's JSON. Fields may be added within one version.
const Format = 1

// Summary is the outcome of a sweep, or of one shard.
type Summary struct {
	Format   int            `json:"format"`
	Scenario string         `json:"scenario"`
	Shard    campaign.Shard `json:"shard"`
	// Verdict is the worst of the points'.
	Verdict  result.Verdict `json:"verdict"`
	Digest   string         `json:"digest"`
	Complete bool           `json:"complete"`
	Wall     int64          `json:"wall_ns"`
	Warnings []string       `json:"warnings"`
	Vary     []Axis         `json:"vary"`
	Seeds    int64          `json:"seeds"`
	Turns    []Turn         `json:"turns"`
	Points   []Point        `json:"points"`

	sweep   *sweep
	crashed bool
}

// Point is one run.
type Point struct {
	Set     map[string]string `json:"set"`
	Verdict result.Verdict    `json:"verdict"`
	Digest  string            `json:"digest"`
	Rules   []model.Rule      `json:"rules"`
	// Turns says that its combination is where a Turn leads.
	Turns  bool   `json:"turns"`
	Replay string `json:"replay"`
	Figures

	combination int64
}

// Turn is two neighbouring values of one path with different verdicts. The verdict
// of a combination is the worst of its seeds'.
type Turn struct {
	Path   string            `json:"path"`
	From   string            `json:"from"`
	To     string            `json:"to"`
	Before result.Verdict    `json:"before"`
	After  result.Verdict    `json:"after"`
	Held   map[string]string `json:"held"` // the other paths

	words string
}

func (s *sweep) Summarise(_ context.Context, p campaign.Progress) (campaign.Summary, error) {
	made := p.Part.(*rows)
	sum := &Summary{
		Format: Format, Scenario: s.doc.Name, Shard: s.spec.Shard, Verdict: result.Pass, Digest: made.Digest(), Complete: !p.CutShort,
		Wall: p.Wall.Nanoseconds(), Warnings: []string{}, Vary: append([]Axis{}, s.Vary...), Seeds: s.Seeds, Turns: []Turn{}, Points: []Point{},
		sweep: s, crashed: made.Crashed(),
	}
	for _, row := range *made {
		point := Point{Verdict: row.Verdict, Digest: row.Digest, Rules: append([]model.Rule{}, row.Rules...), Figures: row.Kept, combination: row.Case / s.Seeds}
		point.Set = byPath(sum.settings(&point))
		sum.Points, sum.Verdict = append(sum.Points, point), worse(sum.Verdict, row.Verdict)
	}
	if p.CutShort {
		sum.Verdict = worse(sum.Verdict, result.Inconclusive)
		sum.Warnings = append(sum.Warnings, fmt.Sprintf("the sweep was stopped after %d of %s", len(sum.Points), text.Count(s.spec.Shard.Share(s.points()), "point")))
	}
	if len(sum.Points) > 0 && !slices.ContainsFunc(sum.Points, func(p Point) bool { return len(p.Requirements) > 0 }) {
		sum.Warnings = append(sum.Warnings, "the scenario has no requirements, so only a broken rule fails a point: add expect.traffic or expect.interrupts")
	}
	sum.findTurns()
	return sum, nil
}

func (s *Summary) settings(p *Point) []scenarios.Override { return overrides(s.Vary, p.combination) }

func byPath(set []scenarios.Override) map[string]string {
	values := map[string]string{}
	for _, o := range set {
		values[o.Path] = o.Value
	}
	return values
}

func worse(a, b result.Verdict) result.Verdict {
	if a == result.Fail || b == result.Pass && a != "" {
		return a
	}
	return b
}

// findTurns compares each combination with the one before it along each axis.
func (s *Summary) findTurns() {
	verdicts := map[int64]result.Verdict{}
	for _, p := range s.Points {
		verdicts[p.combination] = worse(verdicts[p.combination], p.Verdict)
	}
	for i := range s.Points {
		p := &s.Points[i]
		if i > 0 && s.Points[i-1].combination == p.combination {
			p.Turns = s.Points[i-1].Turns
			continue
		}
		for axis, place := range choose(s.Vary, p.combination) {
			before, made := verdicts[p.combination-int64(combinations(s.Vary[axis+1:]))]
			if after := verdicts[p.combination]; place > 0 && made && before != after {
				a, held := s.Vary[axis], slices.Delete(s.settings(p), axis, axis+1)
				t := Turn{Path: a.Path, From: a.Values[place-1], To: a.Values[place], Before: before, After: after, Held: byPath(held)}
				if t.words = fmt.Sprintf("%s: %s at %s, %s at %s", t.Path, before, t.From, after, t.To); len(held) > 0 {
					t.words += ", with " + describe(held)
				}
				p.Turns, s.Turns = true, append(s.Turns, t)
			}
		}
	}
}

// Outcome does not go by the verdicts, since a sweep is meant to pass its limits.
func (s *Summary) Outcome() campaign.Outcome {
	switch {
	case s.crashed:
		return campaign.EmulatorBug
	case s.Complete:
		return campaign.Passed
	default:
		return campaign.NotPassed
	}
}

// SaveReproducers gives each point the command that replays it.
func (s *Summary) SaveReproducers(save func(name, text string) (path string, err error)) error {
	origin := s.sweep.Origin
	err := origin.Save(s.sweep.spec.Scenario, save)
	for i := range s.Points {
		p := &s.Points[i]
		if p.Replay = origin.Replay(s.settings(p)...); s.Seeds > 1 {
			p.Replay += fmt.Sprint(" --seed ", p.Seed)
		}
	}
	return err
}
