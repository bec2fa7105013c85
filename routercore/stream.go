package routercore

import (
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// This file makes the router a port.StreamSwitch.

// Intake is what moveChars would do with data that reaches a port now.
func (r *Router) Intake(p *port.Port) port.Intake {
	switch in := &r.inputs[p.Number()]; {
	case r.flight != nil && r.flight.Inputs[in.number].Limited: // each character may be one too many
	case in.phase == forwarding && len(in.outputs) == 1 && in.outputs[0].number != 0:
		out := in.outputs[0]
		return port.Intake{Kind: port.Forwards, Output: out.sink.(*port.Port), Delay: r.setup.Delay, Room: out.room}
	case in.phase == waiting, in.phase == forwarding && p.Received() > 0:
		return port.Intake{Kind: port.Holds}
	case in.phase == between && r.flight == nil: // a flight router may start a link for a header
		return port.Intake{Kind: port.Routes}
	}
	return port.Intake{Kind: port.NeedsStep}
}

// Accessed reports whether port 0 has a command or a reply under way. What that
// reads depends on the order of the ports' steps, so no link may stream meanwhile.
func (r *Router) Accessed() bool { return r.outputs[0].owner != nil || r.configPort.hasNext }

// Awaited reports whether some header waits for an output.
func (r *Router) Awaited(p *port.Port) bool {
	for _, in := range r.waiters {
		if in.route.Ports.Has(p.Number()) {
			return true
		}
	}
	return false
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
