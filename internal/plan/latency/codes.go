package latency

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
)

// A Poisson schedule has no shortest gap. It runs more than poissonBurst turns
// ahead of poissonRate times its mean rate with a chance below 10⁻⁹: by
// Lundberg's inequality that chance is exp(−1.256 × poissonBurst).
const (
	poissonRate  = 2
	poissonBurst = 17
)

// codes is the bits that interrupts, acknowledges and time-codes take on a wire.
type codes struct {
	arrivals           // on any wire
	own      []float64 // the part of mean that each device starts
	mean     float64   // in a picosecond
	journey  spw.Time
	raises   [spw.MostIDs]raises
}

// raises is when an interrupt is first raised, and how often in a picosecond.
type raises struct {
	first spw.Time
	mean  float64
	arrivals
}

func (n *network) countCodes() codes {
	c := codes{own: make([]float64, len(n.Devices))}
	if n.TimeCodes != nil {
		c.journey = timing.TickJourney(n.Scenario)
		mean, _ := c.add(spw.CodeBits, &n.TimeCodes.Schedule, n.Duration, 0, c.journey)
		c.offer(spw.CodeBits*mean, n.TimeCodes.Master)
	}
	scheme := n.Signalling.Traits()
	changes := n.timingsAfterChanges()
	for i := range n.Interrupts {
		in, frames := &n.Interrupts[i], 1
		switch {
		case in.Unack:
		case scheme.Routed: // no ISR stops a second acknowledge, or a source's own
			frames += len(in.Handlers) + 1
		default:
			frames++
		}
		if scheme.Window > 0 {
			frames *= 2 // each may draw credit back
		}
		r, answer := &c.raises[in.ID], n.quickestAnswer(in, changes)
		r.first = spw.Never
		for j := range in.Sources {
			source := &in.Sources[j]
			busy := n.busy(in, source, answer, changes)
			mean, most := c.add(float64(frames*scheme.LongestBits), &source.Schedule, n.Duration, busy, n.plan.Wave)
			r.first, r.mean, r.arrivals = min(r.first, first(&source.Schedule)), r.mean+mean, r.plus(most)
			c.offer(float64(n.Signalling.Bits(spw.InterruptCode(in.ID)))*mean, source.Node)
		}
		if !in.Unack && len(in.Handlers) > 0 {
			c.offer(float64(n.Signalling.Bits(spw.AckCode(in.ID)))*r.mean, in.Handlers...)
		}
		c.burst += float64((frames - 1) * scheme.LongestBits) // the answers to a raise before that time
	}
	return c
}

// add counts the turns of a schedule that lie at least busy apart, and whose codes
// are bunched by up to journey on the way. It returns their mean rate too.
func (c *codes) add(bits float64, s *config.Schedule, duration, busy, journey spw.Time) (mean float64, most arrivals) {
	turns, gap := mostTurns(s, duration), max(busy, leastGap(s))
	if most = spaced(turns, gap, journey); gap == 0 && s.MeanGap > 0 {
		rate := poissonRate / float64(s.MeanGap)
		most = arrivals{1 + poissonBurst + rate*float64(journey), rate}
	}
	if turns <= most.burst {
		most = arrivals{burst: turns}
	}
	if mean = min(meanRate(s, duration), 1/float64(gap)); s.ASAP && turns > 1 {
		mean = min(1/float64(gap), turns/float64(duration))
	}
	c.arrivals = c.plus(most.times(bits))
	return mean, most
}

// offer counts a code that these devices start, and that routers pass on once.
func (c *codes) offer(mean float64, by ...spw.DeviceID) {
	c.mean += mean
	for _, d := range by {
		c.own[d] += mean
	}
}

// codesOn is the mean bits in a picosecond on one wire. Between routers it counts
// each code both ways.
func (n *network) codesOn(w *wire) float64 {
	switch {
	case w.dead:
		return 0
	case !n.Devices[w.from.Device].Router:
		return n.codes.own[w.from.Device]
	case w.ends:
		return max(0, n.codes.mean-n.codes.own[w.to.Device])
	default:
		return n.codes.mean
	}
}

// timings is the times that changes give to each device.
type timings map[spw.DeviceID][]config.Timing

func (n *network) timingsAfterChanges() timings {
	all := timings{}
	for i := range n.Changes {
		c := &n.Changes[i]
		if known := all[c.Device]; len(known) == 0 || known[len(known)-1] != c.Options.Timing {
			all[c.Device] = append(known, c.Options.Timing)
		}
	}
	return all
}

// leastTimes is the shortest of each time that a node ever has for an identifier.
func (n *network) leastTimes(node spw.DeviceID, id spw.ID, changes timings) config.Times {
	least := n.plan.Table(node, n.Devices[node].Options.Timing)[id]
	for _, own := range changes[node] {
		t := &n.plan.Table(node, own)[id]
		least.HandlerDelay, least.SourceGap, least.Timeout = min(least.HandlerDelay, t.HandlerDelay), min(least.SourceGap, t.SourceGap), min(least.Timeout, t.Timeout)
	}
	return least
}

func (n *network) quickestAnswer(in *model.Interrupt, changes timings) spw.Time {
	answer := spw.Never
	for _, handler := range in.Handlers {
		if !in.Unack {
			answer = min(answer, n.leastTimes(handler, in.ID, changes).HandlerDelay)
		}
	}
	return answer
}

// busy is the least time for which a raise keeps its source from the next.
func (n *network) busy(in *model.Interrupt, source *model.Source, answer spw.Time, changes timings) spw.Time {
	switch t := n.leastTimes(source.Node, in.ID, changes); {
	case t.Timeout > 0:
		return min(t.Timeout, answer).Plus(t.SourceGap)
	case source.Schedule.ASAP:
		return max(t.SourceGap, spw.Nanosecond)
	default:
		return 0
	}
}
