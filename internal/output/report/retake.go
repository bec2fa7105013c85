package report

import (
	"slices"
	"sort"

	"github.com/spwemu/spwemu/internal/judge/check"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/spw"
)

func violationsOf(res *result.Result) []check.Violation {
	found := make([]check.Violation, len(res.Violations))
	for i, v := range res.Violations {
		found[i] = v.Found
	}
	return found
}

// Missed reports whether a run that has ended found some violation only after its
// events had been let go. A count of losses, for one, is
// judged at the end.
func (r *Recorder) Missed(res *result.Result) bool {
	found := violationsOf(res)
	t := r.finish(found)
	return slices.ContainsFunc(found, func(v check.Violation) bool { return !t.covers(v.At) })
}

// Retake records the run again, knowing where its violations lie. again must
// repeat the run with this observer, and the events that only traces want. If it
// is stopped, the first recording stands.
func (r *Recorder) Retake(res *result.Result, again func(spw.Observer) (*result.Result, error)) {
	known, fresh := violationsOf(res), NewRecorder(r.sc)
	fresh.holds = r.holds
	fresh.found = func() []check.Violation {
		now := fresh.filling.events[0].At
		return known[:sort.Search(len(known), func(i int) bool { return known[i].At >= now })]
	}
	second, err := again(fresh)
	if err == nil && second.Digest == res.Digest {
		*r = *fresh
	}
}
