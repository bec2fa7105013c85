package packet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// account is what happened to one packet or command, and its story.
type account struct {
	at    spw.Time
	what  string
	steps []violation.Step
}

// longest counts the packets that took too long, and keeps an account of the worst.
type longest struct {
	account
	n    int64
	took spw.Time // of the packet told of
}

// add counts a packet. One that is only a little worse than the last is not
// told, or a latency that keeps growing would have a story made for every packet.
func (l *longest) add(took spw.Time, tell func() account) {
	if l.n++; took > l.took+l.took/16 {
		l.took, l.account = took, tell()
	}
}

// setback is the packets or commands that one cause has cost a flow, with an account of the first.
type setback struct {
	account
	cause string
	n     int64
}

// setbacks has a place for each cause. The first loss is often not the one that
// matters, so a story tells of the commonest.
type setbacks []setback

func (all *setbacks) add(cause string, n int64, tell func() account) {
	i := slices.IndexFunc(*all, func(s setback) bool { return s.cause == cause })
	if i < 0 {
		i, *all = len(*all), append(*all, setback{account: tell(), cause: cause})
	}
	(*all)[i].n += n
}

func (all setbacks) total() (n int64) {
	for _, s := range all {
		n += s.n
	}
	return n
}

// summary is the account of the commonest cause, and a count of each.
func (all setbacks) summary() (commonest account, counts string) {
	const most = 4
	sorted := slices.SortedStableFunc(slices.Values(all), func(a, b setback) int { return cmp.Compare(b.n, a.n) })
	var parts []string
	for _, s := range sorted[:min(len(sorted), most)] {
		parts = append(parts, fmt.Sprintf("%d %s", s.n, s.cause))
	}
	if len(sorted) > most {
		parts = append(parts, "and more")
	}
	return sorted[0].account, strings.Join(parts, "; ")
}

// record is what the bounds on one flow have to tell.
type record struct {
	latency, roundTrip, slowest longest
	losses, failures, unsent    setbacks
	shortfall                   account // of its throughput
}

// Misses reports whether the flow has missed a bound.
func (t *FlowTally) Misses(bound model.Bound) bool { return t.flow.excess(bound) > 0 }

// excess is how often a bound has been missed.
func (f *flow) excess(bound model.Bound) int64 {
	past := func(all setbacks, most int64) int64 {
		if most < 0 {
			return 0
		}
		return max(0, all.total()-most)
	}
	switch bound {
	case model.MaxLatency:
		return f.latency.n
	case model.MaxRoundTrip:
		return f.roundTrip.n
	case model.MaxUnsent:
		return past(f.unsent, f.bounds.MaxUnsent)
	case model.MaxFailed:
		return past(f.failures, f.bounds.MaxFailed)
	case model.MaxLost:
		return past(f.losses, f.bounds.MaxLost)
	default:
		return int64(min(1, len(f.shortfall.what)))
	}
}

// AddMisses breaks the rule late, in a list, once for each bound that a flow has missed.
func (c *Checker) AddMisses(found *violation.List) {
	for _, b := range c.net.Expect.Traffic {
		c.addMisses(&c.flows[b.Flow], found)
	}
}

func (c *Checker) addMisses(f *flow, found *violation.List) {
	for bound := range f.bounds.All() {
		v := violation.Violation{Rule: model.Late, Device: f.spec.From, Count: f.excess(bound), Missed: model.FlowBound{Flow: f.bounds.Flow, Bound: bound}}
		if v.Count == 0 {
			continue
		}
		if bound == model.MaxLatency || bound == model.MaxLost || bound == model.MinThroughput {
			v.Device = f.spec.To
		}
		found.Add(v, func(v *violation.Violation) {
			told, limit, hint := f.explain(bound)
			v.At, v.Story = told.at, withoutRepeats(told.steps)
			v.Headline = fmt.Sprintf("%s: %s, and %s is %s", c.net.FlowTitle(f.spec), told.what, bound, limit)
			if hint != "" {
				v.Hints = []string{hint}
			}
		})
	}
}

func (f *flow) explain(bound model.Bound) (told account, limit, hint string) {
	counted := func(all setbacks, most int64, what string) (account, string, string) {
		told, counts := all.summary()
		told.what = fmt.Sprintf("%d of %s %s", most+f.excess(bound), text.Count(f.Due(), f.noun()), what)
		return told, fmt.Sprint(most), counts
	}
	switch b := &f.bounds; bound {
	case model.MaxLatency:
		return f.latency.account, b.MaxLatency.String(), ""
	case model.MaxRoundTrip:
		return f.roundTrip.account, b.MaxRoundTrip.String(), ""
	case model.MaxUnsent:
		return counted(f.unsent, b.MaxUnsent, "never started")
	case model.MaxFailed:
		return counted(f.failures, b.MaxFailed, "failed")
	case model.MaxLost:
		return counted(f.losses, b.MaxLost, "did not arrive whole")
	default:
		told, hint = f.explainShortfall()
		return told, b.MinThroughput.String(), hint
	}
}

func withoutRepeats(steps []violation.Step) (once []violation.Step) {
	for _, step := range steps {
		if !slices.Contains(once, step) {
			once = append(once, step)
		}
	}
	return once
}
