package report

import (
	"context"
	"slices"
	"sort"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/judge/check"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/run"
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
// events had been let go, and can be repeated. A count of losses, for one, is
// judged at the end.
func (r *Recorder) Missed(res *result.Result) bool {
	found := violationsOf(res)
	t := r.finish(found)
	return res.Engine != string(actors.Free) && slices.ContainsFunc(found, func(v check.Violation) bool { return !t.covers(v.At) })
}

// Retake records the run again, knowing where its violations lie. If that is
// stopped, the first recording stands.
func (r *Recorder) Retake(ctx context.Context, res *result.Result, progress func(now spw.Time)) {
	known, again := violationsOf(res), NewRecorder(r.sc)
	again.holds = r.holds
	again.found = func() []check.Violation {
		now := again.filling.events[0].At
		return known[:sort.Search(len(known), func(i int) bool { return known[i].At >= now })]
	}
	second, err := run.Run(ctx, r.sc, run.Options{Trace: true, Sparse: true, Observers: []spw.Observer{again}, Progress: progress})
	if err == nil && second.Digest == res.Digest {
		*r = *again
	}
}
