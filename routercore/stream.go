package routercore

import (
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// Intake is what moveChars would do with data that reaches a port now.
func (r *Router) Intake(p *port.Port) port.Intake {
	in := &r.inputs[p.Number()]
	if r.flight != nil && r.flight.Inputs[in.number].Limited {
		return port.Intake{Kind: port.NeedsStep} // each character may be one too many
	}
	if in.phase == forwarding && len(in.outputs) == 1 {
		if link, ok := in.outputs[0].sink.(*port.Port); ok {
			return port.Intake{Kind: port.Forwards, Output: link, Delay: r.setup.Delay, Room: in.outputs[0].room}
		}
	}
	if in.phase == waiting || in.phase == forwarding && p.Received() > 0 {
		return port.Intake{Kind: port.Holds}
	}
	return port.Intake{Kind: port.NeedsStep}
}

// Supply is nothing: a router only forwards.
func (r *Router) Supply(*port.Port) int { return 0 }

// Give adds nothing.
func (r *Router) Give(_ *port.Port, chars []port.Char, _ int) []port.Char { return chars }

// Took marks a run of characters as forward would, and restarts the watchdog.
func (r *Router) Took(p *port.Port, chars []port.Char, moved spw.Time) {
	for i := range chars {
		chars[i].At, chars[i].Origin = chars[i].At+r.setup.Delay, chars[i].Origin.Onward()
	}
	in := &r.inputs[p.Number()]
	in.moved = max(in.moved, moved)
	in.chars, in.length = in.chars+uint64(len(chars)), in.length+spw.Size(len(chars))
	in.outputs[0].chars += uint64(len(chars))
}
