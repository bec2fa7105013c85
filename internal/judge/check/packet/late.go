package packet

import (
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/spw"
)

// checkLatency measures a packet that has arrived whole. Of a command's tries,
// the first to do so counts.
func (c *Checker) checkLatency(p *packet, now spw.Time) {
	if !p.countOnce() {
		return
	}
	f, took := p.stream.flow, now-p.due
	if f.EndToEnd.Add(took); !f.bounded {
		return
	}
	tell := func() account {
		return account{now, fmt.Sprintf("a %s took %s", f.noun(), took.Rough()), c.tell(p, now)}
	}
	if f.bounds.MinThroughput > 0 {
		f.slowest.add(took, tell)
	}
	if took > f.bounds.MaxLatency {
		f.latency.add(took, tell)
	}
}

func (c *Checker) checkRoundTrip(f *flow, m *command, now spw.Time) {
	took := now - m.due
	f.Answered, f.LongestRoundTrip = f.Answered+1, max(f.LongestRoundTrip, took)
	if took > f.bounds.MaxRoundTrip {
		f.roundTrip.add(took, func() account {
			return account{now, "a command was answered after " + took.Rough(), c.tellCommand(f, m, now)}
		})
	}
}

// noteLoss adds a packet that has been counted as lost or errored to a record.
func (c *Checker) noteLoss(losses *setbacks, p *packet, now spw.Time) {
	if f := p.stream.flow; f.bounded && p.stream == &f.out {
		losses.add(c.whatLost(p, now), 1, func() account { return account{at: now, steps: c.tell(p, now)} })
	}
}

// whatLost names what kept a packet from arriving whole, or in time, by a time.
func (c *Checker) whatLost(p *packet, now spw.Time) string {
	for _, id := range c.linksAround(p.stream, slices.Collect(p.Outputs()), p.began.At, now) {
		if o := c.links[id].outageBetween(p.began.At, now); o != nil {
			return fmt.Sprintf("while link %s was down%s", c.net.LinkName(id), c.causeOf(o))
		}
	}
	switch {
	case p.spilled:
		return fmt.Sprintf("spilled by %s (%s)", c.net.Name(p.spill.Device), p.spill.Discard())
	case p.end.Kind == spw.PacketDiscarded:
		return fmt.Sprintf("discarded by %s (%s)", c.net.Name(p.end.Device), p.end.Discard())
	case p.end.Kind != 0:
		return "damaged on the way"
	case p.stuck:
		return "left waiting on the way"
	default:
		return "held up or lost on the way"
	}
}

// dropped counts the packets that did not fit their source's queue.
func (c *Checker) dropped(f *flow, e *spw.Event) {
	if f.Dropped += e.Count(); !f.bounded {
		return
	}
	f.losses.add("dropped at a full queue", e.Count(), func() account {
		full := fmt.Sprintf("has no room for a %s in its queue of %d bytes", f.noun(), c.net.Options[f.spec.From].Queue)
		if behind := c.heldBy(c.sourcePorts(f), nil, f, e.Due(), e.At+1); behind != "" {
			full += ", behind " + behind
		}
		return account{at: e.Due(), steps: append(c.tellSource(f, e.Due(), e.At), violation.Remark(e.Due(), f.spec.From, full))}
	})
}

// fail counts a command that has ended badly. Only a flow with bounds asks why.
func (c *Checker) fail(f *flow, m *command, now spw.Time, cause func() string) {
	if f.Failed++; f.bounded {
		f.failures.add(cause(), 1, func() account { return account{at: now, steps: c.tellCommand(f, m, now)} })
	}
}

// whyUnanswered names what became of a command's last try, or of its reply.
func (c *Checker) whyUnanswered(m *command, e *spw.Event) string {
	if e.NotStarted() {
		return "timed out while waiting for a port"
	}
	last := m.legs[len(m.legs)-1]
	if last.origin.IsReply() && last.started == 0 {
		return "timed out before " + c.net.Name(last.stream.from) + " began its reply"
	}
	return "timed out, " + c.whatLost(last, e.At)
}
