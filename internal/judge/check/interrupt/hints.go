package interrupt

import (
	"fmt"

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

func (c *Checker) hintsOnFalseCode(o spw.Origin) []string {
	switch o.Cause() {
	case spw.Babbled:
		return []string{fmt.Sprintf("guard_edges: true on its router keeps out the codes that %s has no part in", c.net.Name(o.Source()))}
	case spw.Forged:
		return []string{fmt.Sprintf("parity misses an even number of wrong bits, and may miss the bits lost in a silence shorter than %s", spw.DisconnectTimeout)}
	default:
		return c.hints()
	}
}
