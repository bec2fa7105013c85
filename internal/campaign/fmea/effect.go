package fmea

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// effects is what a case keeps of its run: how it differs from the one with no failure.
type effects struct {
	Losses    []loss     `json:"losses,omitempty"`
	Misses    []miss     `json:"misses,omitempty"`
	Breaches  []breach   `json:"breaches,omitempty"`
	Reactions []reaction `json:"reactions,omitempty"`
}

// loss is what a failure did to one service.
type loss struct {
	Service int   `json:"service"`
	CutOff  bool  `json:"cut_off,omitempty"`
	Missing int64 `json:"missing,omitempty"`
	// Recovery runs from the failure until items arrive again; 0 if they never paused.
	Recovery spw.Time `json:"recovery,omitempty"`
	// Slowest is the longest latency, if it grew.
	Slowest spw.Time `json:"slowest,omitempty"`
}

// miss is a requirement that was broken, by its place in a result.
type miss struct {
	Requirement int     `json:"requirement"`
	Measured    float64 `json:"measured"`
}

// breach is any other rule that was broken, with the headline of its first story.
type breach struct {
	Rule     model.Rule `json:"rule"`
	Headline string     `json:"headline"`
}

// reaction is one that the failure set off, and how long after it.
type reaction struct {
	Change spw.ChangeIndex `json:"change"`
	After  spw.Time        `json:"after"`
}

// baseline is the run with no failure.
type baseline struct {
	*result.Result
	fared     []deliveries
	reactions map[spw.ChangeIndex]spw.Time
}

func (b *baseline) compare(r *result.Result, m *meter) (e effects) {
	told := map[model.Rule]bool{}
	for i, q := range r.Requirements {
		if q.Verdict == result.Fail && q.Measured != nil {
			if told[model.Late] = true; b.Requirements[i].Verdict != result.Fail {
				e.Misses = append(e.Misses, miss{i, *q.Measured})
			}
		}
	}
	for _, v := range b.Violations {
		told[v.Rule] = true
	}
	for _, v := range r.Violations {
		if headline, _, _ := strings.Cut(v.Explanation, "\n"); !told[v.Rule] {
			told[v.Rule], e.Breaches = true, append(e.Breaches, breach{v.Rule, headline})
		}
	}
	for i := range m.fared {
		if l := lossOf(&b.fared[i], &m.fared[i], m.at); l != (loss{}) {
			l.Service = i
			e.Losses = append(e.Losses, l)
		}
	}
	for _, change := range slices.Sorted(maps.Keys(m.reactions)) {
		if _, anyway := b.reactions[change]; !anyway {
			e.Reactions = append(e.Reactions, reaction{change, m.reactions[change] - m.at})
		}
	}
	return e
}

// shortestPause is about what a link takes to start again. An item that is less
// late than that is slower, but its service has not paused.
const shortestPause = 20 * spw.Microsecond

func lossOf(sound, failed *deliveries, at spw.Time) (l loss) {
	l.Missing = max(0, sound.count-failed.count)
	// A service may go on for a while, until packets back up into its way.
	stopped := l.Missing > 1 && sound.last-failed.last > max(sound.longestGap, failed.longestGap)
	if l.CutOff = sound.since > 0 && (failed.since == 0 || stopped); l.CutOff {
		return l
	}
	waited := failed.firstStart-sound.firstStart > shortestPause || failed.first-sound.first > max(shortestPause, sound.slowest)
	if l.Missing > 0 && failed.skips > sound.skips {
		l.Recovery = max(failed.first, failed.resumed) - at
	} else if sound.since > 0 && waited {
		l.Recovery = failed.first - at
	}
	if sound.count > 0 && failed.slowest > sound.slowest+sound.slowest/10 {
		l.Slowest = failed.slowest
	}
	return l
}

// words is a sentence about a service that is not cut off, but for its subject.
func (l loss) words(s *service, sound *deliveries) string {
	var parts []string
	if l.Missing > 0 {
		parts = append(parts, fmt.Sprintf("loses %d of %s", l.Missing, text.Count(sound.count, s.item)))
	}
	if l.Recovery > 0 {
		parts = append(parts, "is back after "+l.Recovery.Rough())
	}
	if l.Slowest > 0 {
		parts = append(parts, fmt.Sprintf("takes up to %s in place of %s", l.Slowest.Rough(), sound.slowest.Rough()))
	}
	return series(parts)
}

// series is "a, b and c".
func series(words []string) string {
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " and " + words[last]
	}
	return strings.Join(words, "")
}

func (m miss) words(q *result.Requirement) string {
	return fmt.Sprintf("%s of %s is broken: %s against %s", q.Bound, q.On, q.Unit.Format(m.Measured), q.Unit.Format(q.Limit))
}
