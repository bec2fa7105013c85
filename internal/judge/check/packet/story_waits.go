package packet

import (
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/spw"
)

// tell is the story of a packet up to a time, with what it waited for. That of a
// retry has the tries before it.
func (c *Checker) tell(p *packet, until spw.Time) []violation.Step {
	if p.try > 1 && slices.Contains(p.command.legs, p) {
		return c.tellCommand(p.stream.flow, p.command, until)
	}
	return c.tellLeg(p, until)
}

func (c *Checker) tellCommand(f *flow, m *command, until spw.Time) (steps []violation.Step) {
	timeouts := m.timeouts
	tellTimeouts := func(before int) {
		for ; len(timeouts) > 0 && timeouts[0].try < before; timeouts = timeouts[1:] {
			t := &timeouts[0]
			if t.NotStarted() {
				steps = append(steps, c.tellNotStarted(f, *t)...)
				continue
			}
			steps = append(steps, violation.StepOf(&t.Event, fmt.Sprintf("has had no reply to try %d of %d in %s", t.try, f.spec.Retries+1, (t.At-t.Origin.At).Rough())))
		}
	}
	for _, leg := range m.legs {
		tellTimeouts(leg.try)
		steps = append(steps, c.tellLeg(leg, until)...)
	}
	tellTimeouts(m.tries + 1)
	return steps
}

func (c *Checker) tellLeg(p *packet, until spw.Time) []violation.Step {
	from := p.began.At
	if p.try <= 1 && !p.origin.IsReply() {
		from = p.due
	}
	if p.end.Kind != 0 {
		until = min(until, p.end.At)
	}
	outputs := slices.Collect(p.Outputs())
	steps := append(c.tellOutages(c.linksAround(p.stream, append(c.portsWaitedFor(p), outputs...), from, until), from, until), c.tellStart(p)...)
	for i := range min(len(p.hops), longestJourney) {
		step := c.step(&p.hops[i])
		step.Text += c.waitAtRouter(p, i)
		steps = append(steps, step)
	}
	return append(steps, c.tellEnd(p, outputs, until)...)
}

// portsWaitedFor is the ports that failover passed over, for a packet that had to wait for one.
func (c *Checker) portsWaitedFor(p *packet) []spw.Endpoint {
	if f := p.stream.flow; f.spec.Failover && p.stream == &f.out && p.due < p.began.At {
		return slices.DeleteFunc(c.sourcePorts(f), func(e spw.Endpoint) bool { return e.Port >= p.began.Port })
	}
	return nil
}

// tellStart tells when a packet was due, and what it waited for at its source.
func (c *Checker) tellStart(p *packet) []violation.Step {
	f, e := p.stream.flow, &p.began
	port, to := []spw.Endpoint{e.Endpoint()}, c.beyond(e.Device, spw.PortSet(0).With(e.Port))
	switch {
	case p.origin.IsReply():
		return c.tellReply(p, to)
	case p.try > 1:
		return []violation.Step{violation.StepOf(e, fmt.Sprintf("sends try %d to %s", p.try, to))}
	case p.due == e.At:
		return []violation.Step{violation.StepOf(e, fmt.Sprintf("sends a %s of %d bytes to %s", f.noun(), p.data, to))}
	}
	sends := fmt.Sprintf("sends it to %s after %s", to, (e.At - p.due).Rough())
	free := p.due
	if p.command != nil && p.command.heldUntil > p.due {
		free = p.command.heldUntil
		sends += ", once the command before it has ended"
	}
	if behind := c.heldBy(port, p, f, free, e.At); behind != "" && free < e.At {
		sends += ", behind " + behind
	}
	return []violation.Step{violation.Remark(p.due, e.Device, fmt.Sprintf("has a %s of %d bytes due", f.noun(), p.data)), violation.StepOf(e, sends)}
}

func (c *Checker) tellReply(p *packet, to string) []violation.Step {
	e := &p.began
	serves := "carries the command out"
	if status := rmap.Status(e.Status()); status != rmap.Success {
		serves = fmt.Sprintf("refuses the command with %s: %s", status, c.whyRefused(p, status))
	}
	delay := c.net.Options[e.Device].Target.Delay
	if delay > 0 {
		serves += fmt.Sprintf(", and takes %s to answer", delay)
	}
	if p.started == 0 {
		return []violation.Step{violation.StepOf(e, serves)}
	}
	sends := "sends the reply to " + to
	if ready := e.At.Plus(delay); p.started > ready {
		if behind := c.heldBy([]spw.Endpoint{e.Endpoint()}, p, p.stream.flow, ready, p.started); behind != "" {
			sends += fmt.Sprintf(" after %s behind %s", (p.started - ready).Rough(), behind)
		}
	}
	return []violation.Step{violation.StepOf(e, serves), violation.Remark(p.started, e.Device, sends)}
}

// waitAtRouter says what a header waited for, if it took longer than its link and its router do.
func (c *Checker) waitAtRouter(p *packet, i int) string {
	const headerBits = 40 // a character that is on the wire, an FCT or a code, and its own
	hop, left := &p.hops[i], p.started
	in, linked := c.net.Attachment(hop.Endpoint())
	if !linked {
		return ""
	}
	if in.Peer != p.began.Endpoint() {
		left = p.GivenTo(in.Peer).At
	}
	link := &c.net.Links[in.Link]
	passage := link.Delay + c.net.Devices[hop.Device].Delay
	wait := hop.At - left - passage
	if wait <= headerBits*link.Rates[1-in.Side].BitTime() {
		return ""
	}
	var outputs []spw.Endpoint
	for port := range hop.Outputs().All() {
		outputs = append(outputs, spw.Endpoint{Device: hop.Device, Port: port})
	}
	after := " after " + (hop.At - left).Rough()
	if by := c.heldBy(outputs, p, p.stream.flow, left+passage, hop.At); by != "" {
		return after + ", as that output was held by " + by
	}
	if by := c.heldBy([]spw.Endpoint{in.Peer}, p, p.stream.flow, left-1, left); by != "" {
		return after + ", behind " + by + " on the link that it came by"
	}
	return after
}

// tellEnd tells how a packet ended, or where it has got to.
func (c *Checker) tellEnd(p *packet, outputs []spw.Endpoint, until spw.Time) (steps []violation.Step) {
	if p.spill.Kind != 0 && p.spill.At <= until {
		step := c.step(&p.spill)
		if p.spill.Discard() == spw.Watchdog {
			step.Text = "spills it, as it has not moved for the watchdog's " + c.net.Options[p.spill.Device].Watchdog.String()
			step.Text += c.wayHeld(p, outputs, p.spill.At-c.net.Options[p.spill.Device].Watchdog, p.spill.At)
		}
		steps = append(steps, step)
	}
	switch e := &p.end; {
	case e.Kind == spw.PacketDiscarded && e.Discard().IsSpill():
		return steps
	case e.Kind == spw.PacketDiscarded:
		return append(steps, c.step(e))
	case e.Kind == spw.CommandServed:
		status := rmap.Status(e.Status())
		return append(steps, violation.StepOf(e, fmt.Sprintf("refuses the command with %s: %s", status, c.whyRefused(p, status))))
	case e.Kind == spw.ReplyReceived:
		return append(steps, violation.StepOf(e, "receives the reply"+c.passage(p, outputs)))
	case e.Kind == spw.PacketReceived:
		step := c.step(e)
		step.Text += c.passage(p, outputs)
		return append(steps, step)
	case p.stuck:
		return append(steps, c.notPassedOn(p, outputs[0], until, ", and it cannot move"+c.wayHeld(p, outputs, until-1, until)))
	case p.started == 0 && p.origin.IsReply():
		waits := "has not begun the reply"
		ready := p.began.At.Plus(c.net.Options[p.stream.from].Target.Delay)
		if by := c.heldBy(outputs, p, p.stream.flow, ready, until); by != "" && ready < until {
			waits += ", which is behind " + by
		}
		return append(steps, violation.Remark(until, p.stream.from, waits))
	default:
		return append(steps, c.notPassedOn(p, outputs[0], until, ""))
	}
}

// notPassedOn names the device beyond a packet's foremost output, so that what has struck it is told too.
func (c *Checker) notPassedOn(p *packet, foremost spw.Endpoint, at spw.Time, more string) violation.Step {
	if a, linked := c.net.Attachment(foremost); linked && a.Peer.Device != p.stream.to {
		return violation.Remark(at, a.Peer.Device, "has not passed it on"+more)
	}
	return violation.Remark(at, p.stream.to, "has not received it"+more)
}

// wayHeld names the flows that had the outputs which a packet needed between two times.
func (c *Checker) wayHeld(p *packet, outputs []spw.Endpoint, from, to spw.Time) string {
	if by := c.heldBy(c.wayOnFrom(p.stream, outputs), p, p.stream.flow, from, to); by != "" {
		return "; its way was held by " + by
	}
	return ""
}

// passage says what set the pace of a packet's cargo, if that took much of its time.
func (c *Checker) passage(p *packet, outputs []spw.Endpoint) string {
	routed := p.started
	if len(p.hops) > 0 {
		routed = p.hops[len(p.hops)-1].At
	}
	took := p.end.At - routed
	if took < (p.end.At-p.due)/10 || p.end.Kind == spw.PacketReceived && p.end.End().Kind == spw.EEP {
		return ""
	}
	const ahead = 128 // bytes: its headers, and what the buffers before it hold
	narrowest, byteTime := c.narrowest(p.stream, outputs)
	if took/spw.Time(p.data+ahead) > 2*byteTime { // so something else held it up
		return fmt.Sprintf(" after %s, far slower than %s", took.Rough(), narrowest)
	}
	return fmt.Sprintf(" after %s, no faster than %s", took.Rough(), narrowest)
}

// narrowest names the slowest wire of a way, or the host at its end if that is slower,
// and gives its time for a byte.
func (c *Checker) narrowest(s *stream, way []spw.Endpoint) (string, spw.Time) {
	var least spw.Rate
	var wire spw.Endpoint
	for _, out := range way {
		if a, linked := c.net.Attachment(out); linked && (least == 0 || c.net.Links[a.Link].Rates[a.Side] < least) {
			least, wire = c.net.Links[a.Link].Rates[a.Side], a.Peer
		}
	}
	// A wire takes ten bits for a byte.
	if drain := c.net.Options[s.to].Drain; drain > 0 && 10*drain < 8*least {
		return fmt.Sprintf("%s drains, at %s", c.net.Name(s.to), drain), 8 * drain.BitTime()
	}
	return fmt.Sprintf("%s carries, at %s", c.net.WireName(wire), least), spw.DataBits * max(least, 1).BitTime()
}
