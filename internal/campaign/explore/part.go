package explore

import (
	"context"
	"fmt"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/campaign/soak/tally"
)

// part is the sum of some cases, each of which is many runs.
type part struct {
	*tally.Tally
	Branches int64 `json:"branches"`
	// Races counts those whose orders were listed, Reordered the runs that pin
	// one, Pruned the choices left out, and DeadEnds the runs that were cut off.
	Races     int64 `json:"races"`
	Reordered int64 `json:"reordered"`
	Pruned    int64 `json:"pruned"`
	DeadEnds  int64 `json:"dead_ends"`
}

func newPart() *part { return &part{Tally: tally.New()} }

func (p *part) Cases() int64 { return p.Branches }

func (p *part) Merge(more campaign.Part) {
	other := more.(*part)
	p.Tally.Merge(other.Tally)
	p.Branches += other.Branches
	p.Races += other.Races
	p.Reordered += other.Reordered
	p.Pruned += other.Pruned
	p.DeadEnds += other.DeadEnds
}

// count adds one run.
func (s *search) count(ctx context.Context, n *node, sum *part) error {
	r := n.result
	sum.Count(s.sc.Seed, fmt.Sprint(n.path, r.Digest), r.Emulated)
	sum.Races, sum.Pruned = sum.Races+n.races, sum.Pruned+n.pruned
	if len(n.plan.Orders) > 0 {
		sum.Reordered++
	}
	if n.deadEnd() {
		sum.DeadEnds++
	}
	s.subject.CountFaults(n.plan, r, sum.Tally)
	if len(r.Violations) == 0 {
		sum.Passed++
		return nil
	}
	sum.Failed++
	return s.subject.Blame(ctx, n.plan, r, n.path, sum.AddFailure)
}
