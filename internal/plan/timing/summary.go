package timing

import "github.com/spwemu/spwemu/internal/spw"

// Summary is the scenario-wide times, as results and analyses give them.
type Summary struct {
	HandlerDelay  spw.Nanoseconds `json:"handler_delay_ns"`
	SourceGap     spw.Nanoseconds `json:"source_gap_ns"`
	RouterTimeout spw.Nanoseconds `json:"router_timeout_ns"`
	NodeTimeout   spw.Nanoseconds `json:"node_timeout_ns"`
	ISRChange     spw.Nanoseconds `json:"isr_change_ns"`
}

// Summary is the plan's Defaults in nanoseconds.
func (p *Plan) Summary() Summary {
	d := p.Defaults
	return Summary{
		d.HandlerDelay.Nanoseconds(), d.SourceGap.Nanoseconds(),
		d.RouterTimeout.Nanoseconds(), d.NodeTimeout.Nanoseconds(), d.ISRChange.Nanoseconds(),
	}
}
