package routercore

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// This file makes the router a port.StreamSwitch.

// Intake is what moveChars would do with data that reaches a port now.
func (r *Router) Intake(p *port.Port) port.Intake {
	switch in := &r.inputs[p.Number()]; {
	case r.flight != nil && r.flight.Inputs[in.number].Limited: // each character may be one too many
	case in.phase == forwarding && len(in.outputs) == 1 && in.outputs[0].number != 0:
		return r.forwardsTo(in.outputs[0])
	case in.phase == waiting, in.phase == forwarding && p.Received() > 0:
		return port.Intake{Kind: port.Holds}
	case in.phase == between && r.flight == nil: // a flight router may start a link for a header
		return port.Intake{Kind: port.Routes}
	}
	return port.Intake{Kind: port.NeedsStep}
}

func (r *Router) forwardsTo(out *output) port.Intake {
	return port.Intake{Kind: port.Forwards, Output: out.sink.(*port.Port), Delay: r.setup.Delay, Room: out.room}
}

// Route foresees what readHeader and switchPackets would do, if the header's first
// choice of output is a link that is free, and that no other is waiting for.
func (r *Router) Route(p *port.Port, header port.Char) port.Intake {
	in := &r.inputs[p.Number()]
	in.origin, in.address = header.Origin, spw.Address(header.Symbol.Byte)
	in.route = r.lookUp(in.address)
	running, free := r.usable(in.route.Ports)
	first := running & -running
	if first&free == 0 || first.Has(0) || in.route.Multicast || r.awaited(first) {
		return port.Intake{Kind: port.NeedsStep}
	}
	intake := r.forwardsTo(&r.outputs[bits.TrailingZeros32(uint32(first))])
	intake.Deletes, intake.Watchdog = in.route.DeleteHeader, r.options.Watchdog
	return intake
}

// Feeder is the link that an output's packet is still coming by, or nil.
func (r *Router) Feeder(p *port.Port) *port.Port {
	if out := &r.outputs[p.Number()]; out.owner != nil && !out.ending && out.owner.number != 0 {
		return out.owner.source.(*port.Port)
	}
	return nil
}

// Awaited reports whether some header waits for an output.
func (r *Router) Awaited(p *port.Port) bool { return r.awaited(spw.PortSet(0).With(p.Number())) }

func (r *Router) awaited(ports spw.PortSet) bool {
	return slices.ContainsFunc(r.waiters, func(in *input) bool { return in.route.Ports&ports != 0 })
}

// routed is a grant that a stream has made ahead of its time. Events are recorded
// in the order of steps, so the router still has a step then, to announce it.
type routed struct {
	at     spw.Time
	in     *input
	output spw.PortSet
}

// Routed makes the grant that Route foresaw.
func (r *Router) Routed(p, out *port.Port, at spw.Time) {
	g := routed{at, &r.inputs[p.Number()], spw.PortSet(0).With(out.Number())}
	place, _ := slices.BinarySearchFunc(r.routed, g, func(a, b routed) int { return cmp.Or(cmp.Compare(a.at, b.at), inTurn(a.in, b.in)) })
	r.routed = slices.Insert(r.routed, place, g)
	r.switching, g.in.length, g.in.blocked = true, 0, false
	r.connect(at, g.in, g.output)
	if g.in.route.DeleteHeader {
		g.in.chars, g.in.length = g.in.chars+1, 1
	}
	r.setup.Alarm.WakeBy(at)
}

// announceRouted records the grants that are due, and returns when the next is.
func (r *Router) announceRouted(now spw.Time) spw.Time {
	for ; len(r.routed) > 0; r.routed = slices.Delete(r.routed, 0, 1) {
		g := r.routed[0]
		if g.at > now {
			return g.at
		}
		r.announce(now, g.in, g.output)
	}
	return spw.Never
}

// Forwarded counts as forward would, and restarts the watchdog.
func (r *Router) Forwarded(p *port.Port, data int, ended bool, moved spw.Time) {
	in := &r.inputs[p.Number()]
	out := in.outputs[0]
	in.moved, in.length = max(in.moved, moved), in.length+spw.Size(data)
	in.chars, out.chars = in.chars+uint64(data), out.chars+uint64(data)
	if ended {
		in.phase, in.packets = between, in.packets+1
		out.ending, out.packets = true, out.packets+1
	}
}

// Freed is drained for an output that nobody waits for.
func (r *Router) Freed(p *port.Port) {
	out := &r.outputs[p.Number()]
	out.owner, out.ending = nil, false
}

// Supply is nothing: a router only forwards.
func (r *Router) Supply(*port.Port) int { return 0 }

// Give adds nothing.
func (r *Router) Give(_ *port.Port, chars []port.Char, _ int) []port.Char { return chars }

// Took is Forwarded for data characters, which it marks as forward would.
func (r *Router) Took(p *port.Port, chars []port.Char, moved spw.Time) {
	for i := range chars {
		chars[i].At, chars[i].Origin = chars[i].At+r.setup.Delay, chars[i].Origin.Onward()
	}
	r.Forwarded(p, len(chars), false, moved)
}
