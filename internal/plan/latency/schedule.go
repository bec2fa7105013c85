package latency

import (
	"math"
	"math/bits"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// first is the earliest turn of a schedule, or Never.
func first(s *config.Schedule) spw.Time {
	switch {
	case len(s.At) > 0:
		return s.At[0]
	case s.Every > 0 || s.ASAP || s.MeanGap > 0:
		return s.Start
	default:
		return spw.Never
	}
}

// mostTurns is how many turns a schedule may have in a run.
func mostTurns(s *config.Schedule, duration spw.Time) float64 {
	turns := math.Inf(1)
	switch end := s.End(duration); {
	case first(s) >= end:
		return 0
	case len(s.At) > 0:
		turns = float64(len(s.At))
	case s.Every > 0:
		turns = float64((end-1-s.Start)/s.Every + 1)
	}
	if s.Count > 0 {
		turns = min(turns, float64(s.Count))
	}
	return turns
}

// leastGap is the shortest time between two turns: 0 if they keep none.
func leastGap(s *config.Schedule) spw.Time {
	if len(s.At) == 0 && first(s) != spw.Never {
		return s.Every
	}
	gap := spw.Never
	for i := 1; i < len(s.At); i++ {
		gap = min(gap, s.At[i]-s.At[i-1])
	}
	return gap
}

// meanRate is a schedule's turns in a picosecond, from its first to its end. One
// that runs out is spread over that time, so a lone turn or a short burst counts
// for little. An asap schedule asks for no rate.
func meanRate(s *config.Schedule, duration spw.Time) float64 {
	turns := mostTurns(s, duration)
	if turns <= 1 || s.ASAP {
		return 0
	}
	spread := (turns - 1) / float64(s.End(duration)-first(s))
	switch gap := float64(max(s.Every, s.MeanGap)); {
	case gap == 0:
		return spread
	case s.Count > 0 && turns == float64(s.Count):
		return min(spread, 1/gap)
	default:
		return 1 / gap
	}
}

// arrivalsOf is how densely a flow's packets may fall due.
func (n *network) arrivalsOf(f *flow) arrivals {
	due := spaced(mostTurns(&f.Schedule, n.Duration), leastGap(&f.Schedule), 0)
	hears := 1.0
	if node := &n.Devices[f.From]; node.Options.PerLinkISR || n.Signalling.Traits().Routed {
		hears = float64(len(node.Ports))
	}
	for id := range f.OnInterrupt.All() {
		due = due.plus(n.codes.raises[id].times(hears))
	}
	if f.OnTimeCode != 0 && n.TimeCodes != nil {
		ticks, apart := &n.TimeCodes.Schedule, 1
		for f.OnTimeCode&spw.TimeValueSet(bits.RotateLeft64(uint64(f.OnTimeCode), apart)) == 0 {
			apart++
		}
		due = due.plus(spaced(mostTurns(ticks, n.Duration), min(leastGap(ticks), model.Longest/spw.Time(apart))*spw.Time(apart), n.codes.journey))
	}
	return due
}

// firstDue is the earliest that a packet of a flow may start.
func (n *network) firstDue(f *flow) spw.Time {
	due := first(&f.Schedule)
	for id := range f.OnInterrupt.All() {
		due = min(due, n.codes.raises[id].first)
	}
	if f.OnTimeCode != 0 && n.TimeCodes != nil {
		due = min(due, first(&n.TimeCodes.Schedule))
	}
	return due
}

// packetRate is the mean number of a flow's packets that fall due in a picosecond.
func (n *network) packetRate(f *flow) float64 {
	rate := meanRate(&f.Schedule, n.Duration)
	for id := range f.OnInterrupt.All() {
		rate += n.codes.raises[id].mean
	}
	if n.TimeCodes != nil {
		const timeValues = 64
		rate += meanRate(&n.TimeCodes.Schedule, n.Duration) * float64(bits.OnesCount64(uint64(f.OnTimeCode))) / timeValues
	}
	return rate
}
