package packet

import (
	"fmt"
	"strings"

	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// longestJourney is the most routers that a story names.
const longestJourney = 10

// blame tells of a packet that broke a rule at an event, or that has no
// event to show for its end.
func (c *Checker) blame(rule model.Rule, p *packet, e *spw.Event, what string) {
	p.blamed = true
	c.found.Add(violation.Violation{Rule: rule, At: e.At, Device: e.Device}, func(v *violation.Violation) {
		v.Headline = p.Name() + " " + what
		v.Story = append(c.journey(p, e.At), c.step(e))
		if rule == model.PacketCorrupted {
			v.Hints = c.hintsOnCargo(append(p.devices(), e.Device)...)
		} else if rule != model.PacketReordered {
			v.Hints = []string{"spwemu analyze follows each flow through the routes"}
		}
	})
}

// hintsOnCargo says what may have changed a packet that passed some devices.
func (c *Checker) hintsOnCargo(way ...spw.DeviceID) []string {
	return append(c.net.HintsOnDamage(way...), c.net.HintsOnFrames(way...)...)
}

// devices lists those that have sent the packet on.
func (p *packet) devices() (all []spw.DeviceID) {
	for out := range p.Outputs() {
		all = append(all, out.Device)
	}
	return all
}

// Name says what the packet is, and whose.
func (p *packet) Name() string {
	net := p.stream.flow.net
	what := "a packet"
	if p.origin.IsReply() {
		what = "an RMAP reply"
	} else if p.stream.flow.spec.RMAP != nil {
		what = "an RMAP command"
	}
	return fmt.Sprintf("%s from %s to %s", what, net.Name(p.stream.from), net.Name(p.stream.to))
}

// journey tells a packet's way so far, and what faults did meanwhile.
func (c *Checker) journey(p *packet, until spw.Time) []violation.Step {
	steps := append(c.net.Disturbances(p.began.At, until), violation.StepOf(&p.began, "sends it to "+c.beyond(p.began.Device, spw.PortSet(0).With(p.began.Port))))
	for i := range min(len(p.hops), longestJourney) {
		if p.hops[i].At < until {
			steps = append(steps, c.step(&p.hops[i]))
		}
	}
	violation.Sort(steps)
	return steps
}

func (c *Checker) step(e *spw.Event) violation.Step {
	text := "has not received it"
	switch e.Kind {
	case spw.PacketSwitched:
		text = fmt.Sprintf("routes address %d to %s", e.Address(), c.beyond(e.Device, e.Outputs()))
	case spw.PacketDiscarded:
		text = fmt.Sprintf("discards it (%s)", e.Discard())
	case spw.PacketReceived:
		text = fmt.Sprintf("receives %d bytes and %s", e.Bytes(), e.End())
	}
	return violation.StepOf(e, text)
}

// beyond names what lies behind some ports of a device.
func (c *Checker) beyond(d spw.DeviceID, ports spw.PortSet) string {
	var names []string
	for port := range ports.All() {
		if a, ok := c.net.Attachment(spw.Endpoint{Device: d, Port: port}); ok {
			names = append(names, fmt.Sprintf("%s (port %d)", c.net.Name(a.Peer.Device), port))
		} else {
			names = append(names, "its own switch (port 0)")
		}
	}
	return strings.Join(names, " and ")
}
