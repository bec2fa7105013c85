package shrink

import (
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/scenarios"
)

// dropChanges drops a reaction only if the violation stays just as it was. Without
// its recovery a network breaks the same rule for another reason, and is not the
// user's. What a reaction names cannot be dropped before it, as that is invalid.
func (s *shrinker) dropChanges() {
	test := s.test
	defer func() { s.test = test }()
	s.test = func(sc *model.Scenario) *result.Violation {
		breach := test(sc)
		if breach != nil && reactions(sc) < reactions(s.sc) && !same(breach, s.breach) {
			return nil
		}
		return breach
	}
	dropFrom(s, 0, func(d *scenarios.Document) *[]scenarios.Change { return &d.Changes })
}

// reactions counts them. They come last.
func reactions(sc *model.Scenario) int {
	if first := slices.IndexFunc(sc.Changes, func(c model.Change) bool { return c.When != nil }); first >= 0 {
		return len(sc.Changes) - first
	}
	return 0
}

func same(a, b *result.Violation) bool {
	headline := func(v *result.Violation) string {
		first, _, _ := strings.Cut(v.Explanation, "\n")
		return first
	}
	return a.At == b.At && a.Count == b.Count && headline(a) == headline(b)
}
