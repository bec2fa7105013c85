package timing

import (
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

func (h holder) rev1() bool { return h.options.Standard == config.Rev1 }

// lengthenGap fits t_G to a Rev.1 source, which has no ISR to space its raises.
// spread is how far apart the handlers' delays lie.
func (p *Plan) lengthenGap(u *use, spread spw.Time) {
	if !slices.ContainsFunc(u.sources, holder.rev1) {
		return
	}
	if u.Unack {
		// The gap runs from the raise. Rev.1 5.6.5.4c needs only a wave, but a raise
		// is discarded until the bits that the last one set have timed out.
		withISR := slices.DeleteFunc(slices.Clone(u.handlers), holder.rev1)
		held := max(u.values(RouterTimeout, p.scopes.routers).most, u.values(NodeTimeout, withISR).most)
		u.auto[SourceGap] = max(u.auto[SourceGap], u.auto[HandlerDelay].Plus(held))
		return
	}
	// Raises must lie two waves and the slowest answer apart, however soon the
	// acknowledge came (Rev.1 5.6.5.4d).
	lag := p.Wave.Plus(spread)
	u.need[SourceGap] = max(u.need[SourceGap], u.need[HandlerDelay].Plus(lag))
	u.auto[SourceGap] = max(u.auto[SourceGap], u.auto[HandlerDelay].Plus(lag))
}

// lacks reports whether a device is a Rev.1 node, and has no use for a time of the
// ISR. Only a host that waits for an acknowledge has a timeout.
func (p *Plan) lacks(u *use, k Key, h holder) bool {
	if !h.rev1() || p.scenario.Devices[h.device].Router {
		return false
	}
	waits := !u.Unack && slices.ContainsFunc(u.sources, func(s holder) bool { return s.device == h.device })
	return k == ISRChange || k == NodeTimeout && !waits
}
