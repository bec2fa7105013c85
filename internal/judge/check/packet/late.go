package packet

import (
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// story makes the steps of a violation. Most misses are only counted, and need none.
type story func() []violation.Step

// miss breaks the rule late for one of a flow's bounds.
func (c *Checker) miss(f *flow, bound model.Bound, at spw.Time, tell func() (what string, steps []violation.Step)) {
	if !slices.Contains(f.Missed, bound) {
		f.Missed = append(f.Missed, bound)
	}
	c.addMiss(c.found, f, bound, at, tell)
}

func (c *Checker) addMiss(found *violation.List, f *flow, bound model.Bound, at spw.Time, tell func() (string, []violation.Step)) {
	device := f.spec.From
	if bound == model.MaxLatency || bound == model.MaxLost || bound == model.MinThroughput {
		device = f.spec.To
	}
	v := violation.Violation{Rule: model.Late, At: at, Device: device, Missed: model.FlowBound{Flow: f.bounds.Flow, Bound: bound}}
	found.Add(v, func(v *violation.Violation) {
		what, steps := tell()
		v.Headline = fmt.Sprintf("%s: %s, and %s is %s", c.net.FlowTitle(f.spec), what, bound, f.limit(bound))
		v.Story = withoutRepeats(steps)
	})
}

func (f *flow) limit(bound model.Bound) string {
	switch b := &f.bounds; bound {
	case model.MaxLatency:
		return b.MaxLatency.String()
	case model.MaxRoundTrip:
		return b.MaxRoundTrip.String()
	case model.MinThroughput:
		return b.MinThroughput.String()
	case model.MaxUnsent:
		return fmt.Sprint(b.MaxUnsent)
	case model.MaxFailed:
		return fmt.Sprint(b.MaxFailed)
	default:
		return fmt.Sprint(b.MaxLost)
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

// checkLatency measures a packet that has arrived whole. Of a command's tries,
// the first to do so counts.
func (c *Checker) checkLatency(p *packet, now spw.Time) {
	if !p.countOnce() {
		return
	}
	f, took := p.stream.flow, now-p.due
	f.EndToEnd.Add(took)
	// Doubling keeps a latency that only grows from having a story told for each packet.
	if f.bounds.MinThroughput > 0 && took > 2*f.slowest.took {
		f.slowest.took, f.slowest.steps = took, c.tell(p, now)
	}
	if took > f.bounds.MaxLatency {
		c.miss(f, model.MaxLatency, now, func() (string, []violation.Step) {
			return fmt.Sprintf("a %s took %s", f.noun(), took.Rough()), c.tell(p, now)
		})
	}
}

func (c *Checker) checkRoundTrip(f *flow, m *command, now spw.Time) {
	took := now - m.due
	f.Answered, f.LongestRoundTrip = f.Answered+1, max(f.LongestRoundTrip, took)
	if took > f.bounds.MaxRoundTrip {
		c.miss(f, model.MaxRoundTrip, now, func() (string, []violation.Step) {
			return "a command was answered after " + took.Rough(), c.tellCommand(f, m, now)
		})
	}
}

// checkLoss holds a packet that has been counted as lost or errored to max_lost.
func (c *Checker) checkLoss(p *packet, now spw.Time, what string) {
	if f := p.stream.flow; f.bounded && p.stream == &f.out {
		c.checkLosses(f, now, "a "+f.noun()+" "+what, func() []violation.Step { return c.tell(p, now) })
	}
}

func (c *Checker) checkLosses(f *flow, now spw.Time, what string, tell story) {
	f.noteSetback(tell)
	if most := f.bounds.MaxLost; most >= 0 && f.Losses() > most {
		c.miss(f, model.MaxLost, now, func() (string, []violation.Step) { return what + inAll(f.Losses()), tell() })
	}
}

// dropped counts the packets that did not fit their source's queue.
func (c *Checker) dropped(f *flow, e *spw.Event) {
	if f.Dropped += e.Count(); !f.bounded {
		return
	}
	c.checkLosses(f, e.Due(), c.net.Name(f.spec.From)+" dropped "+text.Count(e.Count(), f.noun()), func() []violation.Step {
		full := fmt.Sprintf("has no room for it in its queue of %d bytes", c.net.Options[f.spec.From].Queue)
		if behind := c.heldBy(c.sourcePorts(f), nil, f, e.Due(), e.At); behind != "" {
			full += ", behind " + behind
		}
		return append(c.tellSource(f, e.Due(), e.At), violation.Remark(e.Due(), f.spec.From, full))
	})
}

// fail counts a command that has ended badly.
func (c *Checker) fail(f *flow, m *command, now spw.Time, how string) {
	f.Failed++
	tell := func() []violation.Step { return c.tellCommand(f, m, now) }
	f.noteSetback(tell)
	if most := f.bounds.MaxFailed; most >= 0 && f.Failed > most {
		c.miss(f, model.MaxFailed, now, func() (string, []violation.Step) { return "a command " + how + inAll(f.Failed), tell() })
	}
}

// noteSetback keeps the story of the first thing that cost a flow throughput.
func (f *flow) noteSetback(tell story) {
	if f.bounds.MinThroughput > 0 && f.setback == nil {
		f.setback = tell()
	}
}

func inAll(n int64) string {
	if n == 1 {
		return ""
	}
	return fmt.Sprintf(", which makes %d", n)
}
