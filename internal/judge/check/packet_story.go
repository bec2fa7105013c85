package check

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// blamePacket tells of a packet that broke a rule at an event, or that has no
// event to show for its end.
func (c *Checker) blamePacket(rule model.Rule, p *parcel, e *spw.Event, what string) {
	p.blamed = true
	c.violate(Violation{Rule: rule, At: e.At, Device: e.Device}, func(v *Violation) {
		v.Headline = c.packetName(p) + " " + what
		v.Story = append(c.journey(p, e.At), c.packetStep(e))
		if rule == model.PacketCorrupted {
			v.Hints = []string{"parity misses an even number of wrong bits in one character"}
		} else if rule != model.PacketReordered {
			v.Hints = []string{"spwemu analyze follows each flow through the routes"}
		}
	})
}

func (c *Checker) packetName(p *parcel) string {
	what := "a packet"
	if p.origin.IsReply() {
		what = "an RMAP reply"
	} else if p.stream.flow.spec.RMAP != nil {
		what = "an RMAP command"
	}
	return fmt.Sprintf("%s from %s to %s", what, c.name(p.stream.from), c.name(p.stream.to))
}

// journey tells a packet's way so far, and what faults did meanwhile.
func (c *Checker) journey(p *parcel, until spw.Time) []Step {
	steps := append(c.disturbances(p.at, until), Step{p.at, p.start.Device, "sends it to " + c.beyond(p.start.Device, spw.PortSet(0).With(p.start.Port))})
	for i := range min(len(p.hops), longestWay) {
		if p.hops[i].At < until {
			steps = append(steps, c.packetStep(&p.hops[i]))
		}
	}
	slices.SortStableFunc(steps, func(a, b Step) int { return cmp.Compare(a.At, b.At) })
	return steps
}

func (c *Checker) packetStep(e *spw.Event) Step {
	text := "has not received it"
	switch e.Kind {
	case spw.PacketSwitched:
		text = fmt.Sprintf("routes address %d to %s", e.Address(), c.beyond(e.Device, e.Outputs()))
	case spw.PacketDiscarded:
		text = fmt.Sprintf("discards it (%s)", e.Discard())
	case spw.PacketReceived:
		text = fmt.Sprintf("receives %d bytes and %s", e.Bytes(), e.End())
	}
	return Step{e.At, e.Device, text}
}

// beyond names what lies behind some ports of a device.
func (c *Checker) beyond(d spw.DeviceID, ports spw.PortSet) string {
	var names []string
	for port := range ports.All() {
		if a, ok := c.sc.Attachment(spw.Endpoint{Device: d, Port: port}); ok {
			names = append(names, fmt.Sprintf("%s (port %d)", c.name(a.Peer.Device), port))
		} else {
			names = append(names, "its own switch (port 0)")
		}
	}
	return strings.Join(names, " and ")
}
