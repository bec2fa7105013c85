package packet

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// Delivered is the bits a second of a flow that arrived whole, over the time from
// its start to its until or to an end. It is known only if there is such a time.
func (t *FlowTally) Delivered(end spw.Time) (bps float64, known bool) {
	schedule := &t.flow.spec.Schedule
	span := schedule.End(end) - schedule.Start
	if span <= 0 {
		return 0, false
	}
	// Rounded once, so that a flow that exactly meets its bound holds it.
	rate := big.NewRat(8*int64(spw.Second), int64(span))
	bps, _ = rate.Mul(rate, big.NewRat(int64(t.Bytes), 1)).Float64()
	return bps, true
}

func (c *Checker) checkUnsent(f *flow) {
	if !f.bounded {
		return
	}
	end, held := c.net.Duration, f.waiting.Count()
	if held > 0 {
		f.unsent.add("left waiting at the source", held, func() account { return account{at: end, steps: c.tellWaiting(f, f.waiting.Due(), end)} })
	}
	if forgotten := f.Unsent - f.unsent.total(); forgotten > 0 {
		f.unsent.add("due while the source had no power", forgotten, func() account {
			links := c.linksAround(&f.out, c.sourcePorts(f), 0, 0)
			return account{at: end, steps: append(c.tellOutages(links, f.First+1, end), violation.Remark(end, f.spec.From, "has forgotten what was due while it had no power"))}
		})
	}
}

func (c *Checker) checkThroughput(f *flow) {
	if f.bounds.MinThroughput == 0 {
		return
	}
	if bps, known := f.Delivered(c.net.Duration); known && bps < float64(f.bounds.MinThroughput) {
		f.shortfall = account{at: f.spec.Schedule.End(c.net.Duration), what: fmt.Sprintf("%.6g Mbit/s arrived whole", bps/float64(spw.Mbps))}
	}
}

// explainShortfall tells of what cost a flow the most packets. If nothing did, it
// was either as fast as its way or offered too little.
func (f *flow) explainShortfall() (told account, hint string) {
	told, due := f.shortfall, text.Count(f.Due(), f.noun())
	switch all := slices.Concat(f.losses, f.unsent, f.failures); {
	case len(all) > 0:
		commonest, counts := all.summary()
		told.at, told.steps, hint = commonest.at, commonest.steps, fmt.Sprintf("of %s due: %s", due, counts)
	case f.spec.Schedule.ASAP && f.slowest.n > 0:
		told.at, told.steps, hint = f.slowest.at, f.slowest.steps, "it sends as fast as it can, and that was among the slowest of its "+due
	default:
		told.steps = []violation.Step{violation.Remark(told.at, f.spec.From, fmt.Sprintf("has had %s due, and none was lost or left waiting", due))}
		hint = "the flow offers too little: send more, or ask for less"
	}
	return told, hint
}

// AddMissesSoFar is AddMisses for a run that goes on. It also counts what is
// certain by now, but that only Finish would: packets that a later one has shown
// to be lost, and those that the sources report in waits.
func (c *Checker) AddMissesSoFar(now spw.Time, waits []spw.Event, found *violation.List) {
	waiting := map[int]*spw.Event{}
	for i := range waits {
		if e := &waits[i]; e.Kind == spw.PacketsLeftWaiting {
			waiting[e.Flow()] = e
		}
	}
	for _, b := range c.net.Expect.Traffic {
		f := &c.flows[b.Flow]
		kept := f.record
		f.losses = slices.Clone(f.losses)
		for p := f.out.oldest; p != nil && p.overtaken; p = p.newer {
			if !p.counted && p.gone() {
				c.noteLoss(&f.losses, p, p.missedAt)
			}
		}
		if e := waiting[b.Flow]; e != nil {
			c.checkSource(f, e, now)
		}
		c.addMisses(f, found)
		f.record = kept
	}
}
