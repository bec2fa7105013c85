package interrupt

import (
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/flood"
	"github.com/spwemu/spwemu/internal/spw"
)

// EndWaves looks at each raise whose wave must have died before now, while
// the state of the network still tells why a handler may have missed it.
func (c *Checker) EndWaves(now spw.Time) {
	for c.spreads.Len() > 0 && ((*c.spreads.Front()).spreadBy < now || now == spw.Never) {
		r := c.spreads.Pop()
		c.noteSpreads()
		r.spread = true
		if r.pending > 0 {
			c.explainMisses(r)
		}
	}
}

func (c *Checker) explainMisses(r *raise) {
	w := r.of
	c.reach.From(flood.View{
		Network: &c.net.Network,
		Options: func(d spw.DeviceID) *config.Options { return c.net.Options[d] },
		Usable:  func(l model.LinkID) bool { return c.net.SoundSince(l, c.neededFrom(l, r)) },
	}, spw.InterruptCode(w.ID), r.origin.Source())
	for i, h := range w.use.Handlers {
		f := &r.fates[i]
		switch {
		case f.ports != 0, h == r.origin.Source(), c.net.Options[h].Masked.Has(w.ID), c.net.Options[h].Off:
			continue
		case !c.reach.Has(h):
			f.missed = explained
		case w.use.Unack && c.overlaps(r):
			f.missed = merged
		case c.blockedByFault(r), w.retimed && (r.unclean || w.upset >= r.origin.At):
			f.missed = explained
		default:
			f.missed = unexplained
			if r.story == nil && c.found.HasRoom(model.LostInterrupt, h, w.ID) {
				r.story = w.story(r.origin.At, r.spreadBy)
			}
		}
		w.count(f.missed, 1)
		if f.missed != merged && w.Lost == w.deadline.MaxLost+1 {
			w.lastLoss, w.lastLossStory = r.origin, w.story(r.origin.At, r.spreadBy)
		}
	}
}

// neededFrom is when a link must have been sound to carry a raise. A router floods its
// own at once, and so races any port of its own that enters Run within a bit time.
func (c *Checker) neededFrom(id model.LinkID, r *raise) spw.Time {
	link, source := &c.net.Links[id], r.origin.Source()
	if c.net.Devices[source].Router && (link.Ends[0].Device == source || link.Ends[1].Device == source) {
		return r.origin.At - max(link.Rates[0], link.Rates[1]).BitTime() - 1
	}
	return r.origin.At
}

func (w *identifier) count(m miss, n int64) {
	switch m {
	case merged:
		w.Merged += n
	case explained, unexplained:
		w.Lost += n
	default:
	}
}

// overlaps reports whether the bits or guards of another raise may have stood in
// this one's way, which in un-acknowledgement mode is no loss. A source that
// waits out its own timer and t_G overlaps nothing.
func (c *Checker) overlaps(r *raise) bool {
	w := r.of
	newest := *w.raises.At(w.raises.Len() - 1)
	blocked := r.unclean || w.swallowed >= r.origin.At
	return blocked && r.previous.Plus(c.net.Plan.Longest) >= r.origin.At || newest != r ||
		r.previous.Plus(c.net.Plan.Wave) >= r.origin.At
}

// blockedByFault reports whether an ISR was out of step when the raise went
// out, soon after a fault that could have left it so.
func (c *Checker) blockedByFault(r *raise) bool {
	w, aftermath := r.of, r.origin.At-c.net.Plan.Longest
	outOfStep := r.unclean || w.upset >= aftermath
	return outOfStep && c.net.Disturbed >= w.firstUse && c.net.Disturbed.Plus(c.net.Plan.Longest) >= aftermath
}

// blameLosses holds a closed raise to lost_interrupt.
func (c *Checker) blameLosses(r *raise) {
	w := r.of
	for i, h := range w.use.Handlers {
		if r.fates[i].missed != unexplained {
			continue
		}
		c.found.Add(violation.Violation{Rule: model.LostInterrupt, At: r.spreadBy, Device: h, IDs: spw.Only(w.ID)}, func(v *violation.Violation) {
			v.Headline = fmt.Sprintf("handler %s missed interrupt %d, though a sound path led to it", c.net.Name(h), w.ID)
			v.Story = append(slices.Clip(r.story), violation.Remark(r.spreadBy, h, "has not received it, and the wave has died"))
			v.Hints = c.hints()
		})
	}
}
