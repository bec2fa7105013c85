package interrupt

import (
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// hints names the settings that are known to break interrupts.
func (c *Checker) hints() []string {
	hints := c.net.Plan.Warnings()
	const most = 4
	for d, options := range c.net.Options {
		quirk := func(has bool, name, effect string) {
			if has && len(hints) < most {
				hints = append(hints, fmt.Sprintf("%s has the quirk %s: %s", c.net.Name(spw.DeviceID(d)), name, effect))
			}
		}
		quirk(options.Quirks.NonAtomicISR, "non_atomic_isr", "two ports can both find a bit unchanged")
		quirk(options.Quirks.ResetOnDisconnect, "reset_on_disconnect", "a link error wipes its ISR and timers")
		quirk(options.Quirks.QueueWhileDown, "queue_while_down", "it sends stale codes when a link is back")
	}
	return hints
}

// hintsOnTimer names a flight router whose timer neither the scenario nor a driver has set.
func (c *Checker) hintsOnTimer(w *identifier, d spw.DeviceID) []string {
	if c.net.Options[d].Model == config.Generic || len(c.net.Interrupts) > 0 || w.retimed {
		return nil
	}
	return []string{fmt.Sprintf("the ISRTIMER of %s is still 0, which is off: write it before interrupts are switched on", c.net.Name(d))}
}

// hintsOnFalseCode says what would have kept a code from a host.
func (c *Checker) hintsOnFalseCode(w *identifier, e *spw.Event) []string {
	switch from := e.Origin.Source(); e.Origin.Cause() {
	case spw.Babbled:
		if !w.guardStops(from, e.Code) {
			return nil
		}
		return []string{fmt.Sprintf("guard_edges: true on its router keeps out the codes that %s has no part in", c.net.Name(from))}
	case spw.Forged:
		return c.net.HintsOnDamage(from)
	default:
		return c.hints()
	}
}

// guardStops reports whether a node has a router that can guard, and no part in sending a code.
func (w *identifier) guardStops(node spw.DeviceID, code spw.Code) bool {
	_, handles := w.handlers[node]
	raises := slices.ContainsFunc(w.use.Sources, func(s model.Source) bool { return s.Node == node })
	if code.Kind() == spw.Ack && handles || code.Kind() == spw.Interrupt && raises {
		return false
	}
	for _, a := range w.net.Devices[node].Ports {
		if peer := &w.net.Devices[a.Peer.Device]; peer.Router && peer.Options.Model == config.Generic {
			return true
		}
	}
	return false
}
