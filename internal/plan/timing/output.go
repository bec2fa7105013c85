package timing

import (
	"fmt"
	"math"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/protocol/signalling"
	"github.com/spwemu/spwemu/internal/spw"
)

const (
	// startingNULL is a NULL at the starting rate, which a link that has just
	// reached Run may still be sending.
	startingNULL = 800 * spw.Nanosecond
	// poissonRisk is the chance that a wait meets more Poisson time-codes than counted.
	poissonRisk = 1e-9
)

// outputs bounds the time that a code spends at an output and on its wire.
type outputs struct {
	network *model.Network
	scheme  *signalling.Traits
	ahead   int // interrupts and acknowledges that may go first
	ticks   ticks
	master  spw.DeviceID // of time-codes

	// Most links have one rate, and so one wait.
	lastRate spw.Rate
	lastWait spw.Time
}

// ticks is how densely time-codes may come.
type ticks struct {
	gap     spw.Time // the shortest, or the mean when poisson
	poisson bool
	limit   int64    // how many there are in all
	jitter  spw.Time // how much longer one may take than the next
}

func newOutputs(s *model.Scenario, tree *blockTree) outputs {
	o := outputs{network: &s.Network, scheme: s.Signalling.Traits()}
	if s.TimeCodes != nil {
		o.weigh(tree) // with nothing ahead, as time-codes travel
		master := make(nodeSet, len(s.Devices))
		master[s.TimeCodes.Master] = true
		o.master = s.TimeCodes.Master
		o.ticks = newTicks(s.TimeCodes.Schedule)
		o.ticks.jitter = max(0, tree.longest(master, anywhere))
	}
	return o
}

// newTicks reads a schedule, of time-codes or of anything else.
func newTicks(s config.Schedule) ticks {
	t := ticks{limit: math.MaxInt64}
	switch {
	case len(s.At) > 0:
		t.gap, t.limit = spw.Never, int64(len(s.At))
		for i, at := range s.At[1:] {
			t.gap = min(t.gap, at-s.At[i])
		}
	case s.MeanGap > 0:
		t.gap, t.poisson = s.MeanGap, true
	case s.Every > 0 || s.ASAP:
		t.gap = s.Every
	default:
		t.gap, t.limit = spw.Never, 1 // only declared: a host sends them, presumably far apart
	}
	if s.Count > 0 {
		t.limit = min(t.limit, s.Count)
	}
	return t
}

// saturate reports whether time-codes of this length would fill a wire for good.
func (t ticks) saturate(code spw.Time) bool { return t.gap <= code && t.limit == math.MaxInt64 }

// during counts the time-codes that can overtake a code which, but for them,
// would wait so long. Each one lengthens the wait and so may let in another.
func (t ticks) during(wait, code spw.Time) int64 {
	if t.saturate(code) {
		t.gap = 2 * code // no bound exists, and Doubts says so
	}
	if t.limit == 0 || t.gap <= code {
		return t.limit
	}
	window := wait.Plus(t.jitter)
	n := int64(window/(t.gap-code)) + 1
	for t.poisson && n < t.limit && n < math.MaxInt64/2 {
		// Chernoff's bound on the chance of more than n.
		mean, k := (float64(window)+float64(n)*float64(code))/float64(t.gap), float64(n+1)
		if k-mean+k*math.Log(mean/k) < math.Log(poissonRisk) {
			break
		}
		n += 1 + n/16
	}
	return min(n, t.limit)
}

// frame is the longest that one interrupt or acknowledge holds a wire.
func (o *outputs) frame(rate spw.Rate) spw.Time {
	return spw.Time(o.scheme.LongestBits) * rate.BitTime()
}

// wait bounds the time from a code's entry in an output's queue to its first bit,
// with so many codes ahead of it and so long spent waiting for credit. Time-codes
// that come between the symbols of its own frame count too.
func (o *outputs) wait(rate spw.Rate, ahead int, starved spw.Time) spw.Time {
	tick, frame := spw.CodeBits*rate.BitTime(), o.frame(rate)
	wait := (max(frame, startingNULL) + spw.Time(ahead)*frame).Plus(starved)
	return wait.Plus(times(o.ticks.during(wait.Plus(frame-tick), tick), tick))
}

// starved bounds the waits for credit, in a scheme whose codes need it. Each ends
// with the second frame that the peer begins.
func (o *outputs) starved(link *model.Link, side int) spw.Time {
	if o.scheme.Window == 0 {
		return 0
	}
	back := link.Rates[1-side]
	round := o.wait(back, 1, 0).Plus(o.frame(back)).Plus(o.frame(link.Rates[side])).Plus(times(2, link.Delay))
	return times(int64(1+o.ahead/o.scheme.Window), round)
}

// cost bounds the time from a code's arrival at one end of a link until the
// other end has checked it, and the part of that spent waiting.
func (o *outputs) cost(link *model.Link, side int) (cost, wait spw.Time) {
	rate := link.Rates[side]
	if starved := o.starved(link, side); rate != o.lastRate || starved > 0 {
		o.lastRate, o.lastWait = rate, o.wait(rate, o.ahead, starved)
	}
	cost = o.lastWait.Plus(o.frame(rate) + spw.CheckBits*rate.BitTime()).Plus(link.Delay)
	if sender := &o.network.Devices[link.Ends[side].Device]; sender.Router {
		cost = cost.Plus(sender.Delay)
	}
	return cost, o.lastWait
}

// weigh gives each wire of the tree its cost, and returns the longest wait.
func (o *outputs) weigh(tree *blockTree) (longest spw.Time) {
	o.lastRate = 0
	tree.weigh(func(link *model.Link, side int) spw.Time {
		cost, wait := o.cost(link, side)
		longest = max(longest, wait)
		return cost
	})
	return longest
}

// saturated names a wire on which time-codes leave no room for interrupts.
func (o *outputs) saturated() string {
	for _, link := range o.network.Links {
		for side, rate := range link.Rates {
			sender := link.Ends[side].Device
			carries := o.network.Devices[sender].Router && link.Ends[1-side].Device != o.master || sender == o.master
			if code := spw.CodeBits * rate.BitTime(); carries && o.ticks.saturate(code) {
				return fmt.Sprintf("time-codes can fill %s, so no interrupt timing is safe; they need to be more than %s apart",
					o.network.WireName(link.Ends[1-side]), code)
			}
		}
	}
	return ""
}
