package packet

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// A packet that is still waiting has the age that it had at the duration, since
// no source starts one after that. It counts in EndToEnd unless it is younger
// than the mean, and so would make the figures look better.

// leftAtSource counts the packets that a source still holds. Only the oldest's
// age is known. The rest follow it by the flow's period, or else evenly.
func (c *Checker) leftAtSource(f *flow, e *spw.Event) {
	const mostGroups = 1024
	f.waiting = *e
	end, mean, n := min(e.At, c.net.Duration), f.EndToEnd.Mean(), e.Count()
	if n == 0 {
		return
	}
	gap := max(0, f.spec.Schedule.End(end)-e.Due()) / spw.Time(n)
	if every := f.spec.Schedule.Every; every > 0 && f.spec.OnInterrupt.Empty() && f.spec.OnTimeCode == 0 {
		gap = every
	}
	for first, group := int64(0), int64(1); first < n; first, group = first+group, n/mostGroups+1 {
		group = min(group, n-first)
		if age := end - e.Due() - gap*spw.Time(first) - gap*spw.Time(group-1)/2; age > mean {
			f.EndToEnd.AddMany(age, group)
		}
	}
}

// leftInNetwork counts a packet that has started, and waits for good.
func (c *Checker) leftInNetwork(p *packet) {
	p.stuck = true
	f, end := p.stream.flow, c.net.Duration
	if p.stream != &f.out || !p.countOnce() {
		return
	}
	age := end - p.due
	if age > f.EndToEnd.Mean() {
		f.EndToEnd.Add(age)
	}
	if age > f.bounds.MaxLatency {
		f.latency.add(age, func() account {
			return account{end, fmt.Sprintf("a %s is still on its way after %s", f.noun(), age.Rough()), c.tell(p, end)}
		})
	}
}

// checkWaiting holds a flow's open command, and what its source still holds, to its bounds on time.
func (c *Checker) checkWaiting(f *flow) {
	end := c.net.Duration
	if m := f.command; m != nil && !c.forgotten(f) {
		age := end - m.due
		if f.LongestRoundTrip = max(f.LongestRoundTrip, age); age > f.bounds.MaxRoundTrip {
			f.roundTrip.add(age, func() account {
				return account{end, "a command has no reply after " + age.Rough(), c.tellCommand(f, m, end)}
			})
		}
	}
	if f.waiting.Count() > 0 {
		f.LongestRoundTrip = max(f.LongestRoundTrip, end-f.waiting.Due())
		c.checkSource(f, &f.waiting, end)
	}
}

// checkSource holds the oldest packet of a PacketsLeftWaiting to the bounds on time.
func (c *Checker) checkSource(f *flow, e *spw.Event, now spw.Time) {
	age := now - e.Due()
	tell := func() account {
		what := fmt.Sprintf("%s still holds %s, the oldest for %s", c.net.Name(f.spec.From), text.Count(e.Count(), f.noun()), age.Rough())
		return account{now, what, c.tellWaiting(f, e.Due(), now)}
	}
	if age > f.bounds.MaxLatency {
		f.latency.add(age, tell)
	}
	if age > f.bounds.MaxRoundTrip {
		f.roundTrip.add(age, tell)
	}
}

// tellWaiting tells of the oldest packet that has not started.
func (c *Checker) tellWaiting(f *flow, due, now spw.Time) []violation.Step {
	why := "has not started it"
	if behind := c.heldBy(c.sourcePorts(f), nil, f, due, now); behind != "" {
		why += ", behind " + behind
	}
	if f.WhyUnsent != "" {
		why += ": " + f.WhyUnsent
	}
	return append(c.tellSource(f, due, now), violation.Remark(due, f.spec.From, "has the oldest of them due"), violation.Remark(now, f.spec.From, why))
}

// tellSource tells what kept a source from emptying its queue between two times.
func (c *Checker) tellSource(f *flow, from, to spw.Time) []violation.Step {
	ports := c.sourcePorts(f)
	steps := c.tellOutages(c.linksAround(&f.out, ports, from, to), from, to)
	if len(steps) == 0 && f.out.way != nil && !c.net.HeldUp() {
		narrowest, _ := c.narrowest(&f.out, f.out.way)
		steps = append(steps, violation.Remark(to, f.spec.From, "sends no faster than "+narrowest))
	}
	if delay := c.net.Options[f.spec.To].Target.Delay; delay > 0 && f.spec.AwaitsReplies() {
		steps = append(steps, violation.Remark(to, f.spec.To, fmt.Sprintf("takes %s to answer each command", delay)))
	}
	return steps
}

// sourcePorts is the port that a flow last used, or all of them if it has used none.
func (c *Checker) sourcePorts(f *flow) (ports []spw.Endpoint) {
	if f.port != 0 && !f.spec.Failover {
		return []spw.Endpoint{{Device: f.spec.From, Port: f.port}}
	}
	for _, a := range c.net.Devices[f.spec.From].Ports {
		ports = append(ports, c.net.Links[a.Link].Ends[a.Side])
	}
	return ports
}
