package packet

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// Delivered is the bits a second of a flow that arrived whole, over the time from
// its start to its until or to an end. It is known only if there is such a time.
func (t *FlowTally) Delivered(spec *model.Flow, end spw.Time) (bps float64, known bool) {
	span := spec.Schedule.End(end) - spec.Schedule.Start
	if span <= 0 {
		return 0, false
	}
	// Rounded once, so that a flow that exactly meets its bound holds it.
	rate := big.NewRat(8*int64(spw.Second), int64(span))
	bps, _ = rate.Mul(rate, big.NewRat(int64(t.Bytes), 1)).Float64()
	return bps, true
}

func (c *Checker) checkUnsent(f *flow) {
	if f.Unsent == 0 || !f.bounded {
		return
	}
	tell := func() []violation.Step { return c.tellWaiting(f, f.waiting.Due(), c.net.Duration) }
	if f.Unsent > f.Losses() {
		f.setback = nil
	}
	f.noteSetback(tell)
	if most := f.bounds.MaxUnsent; most >= 0 && f.Unsent > most {
		c.miss(f, model.MaxUnsent, c.net.Duration, func() (string, []violation.Step) {
			return text.Count(f.Unsent, f.noun()) + " never started", tell()
		})
	}
}

func (c *Checker) checkThroughput(f *flow) {
	if f.bounds.MinThroughput == 0 {
		return
	}
	bps, known := f.Delivered(f.spec, c.net.Duration)
	if !known || bps >= float64(f.bounds.MinThroughput) {
		return
	}
	end := f.spec.Schedule.End(c.net.Duration)
	c.miss(f, model.MinThroughput, end, func() (string, []violation.Step) {
		steps, outcome := f.setback, f.outcome()
		switch {
		case steps != nil:
		case f.spec.Schedule.ASAP:
			steps = f.slowest.steps
		default:
			outcome += ": the flow offers no more"
		}
		return fmt.Sprintf("%.6g Mbit/s arrived whole", bps/float64(spw.Mbps)), append(slices.Clip(steps), violation.Remark(end, f.spec.From, outcome))
	})
}

// outcome sums up what became of the packets that were due.
func (f *flow) outcome() string {
	var parts []string
	for _, each := range []struct {
		n    int64
		what string
	}{{f.Lost, "lost"}, {f.Errored, "errored"}, {f.Dropped, "dropped"}, {f.Unsent, "unsent"}, {f.Failed, "failed"}} {
		if each.n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", each.n, each.what))
		}
	}
	return fmt.Sprintf("has had %s due, with %s", text.Count(f.Due(), f.noun()), cmp.Or(strings.Join(parts, ", "), "none lost or unsent"))
}

// AddMisses adds to a list the bounds that are missed by now for certain, but
// that only Finish would count. The waits are what the sources would report.
func (c *Checker) AddMisses(now spw.Time, waits []spw.Event, found *violation.List) {
	for i := range waits {
		if e := &waits[i]; e.Kind == spw.PacketsLeftWaiting {
			f := &c.flows[e.Flow()]
			for _, bound := range f.overdue(now - e.Due()) {
				c.addMiss(found, f, bound, now, c.stillAtSource(f, e, now))
			}
		}
	}
	for _, b := range c.net.Expect.Traffic {
		f := &c.flows[b.Flow]
		if b.MaxLost < 0 || slices.Contains(f.Missed, model.MaxLost) {
			continue
		}
		losses := f.Losses()
		for p := f.out.oldest; p != nil && p.overtaken; p = p.newer {
			if p.counted || !p.gone() {
				continue
			}
			if losses++; losses > b.MaxLost {
				c.addMiss(found, f, model.MaxLost, p.missedAt, func() (string, []violation.Step) {
					return "a " + f.noun() + " never arrived" + inAll(losses), c.tell(p, p.missedAt)
				})
			}
		}
	}
}
