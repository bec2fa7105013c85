package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// leadIn is how long before a story a fault may have set it going.
const leadIn = 40 * spw.Microsecond

// disturbances tells the last faults, changes and link errors around a time.
func (c *Checker) disturbances(from, to spw.Time) []Step {
	const most = 5
	var steps []Step
	for i := c.health.recent.Len() - 1; i >= 0 && len(steps) < most; i-- {
		e := c.health.recent.At(i)
		if e.At < from-leadIn || e.At > to {
			continue
		}
		step := Step{e.At, e.Device, c.disturbance(e)}
		if step.Text != "" && !slices.ContainsFunc(steps, func(s Step) bool { return s.Device == step.Device && s.Text == step.Text }) {
			steps = append(steps, step)
		}
	}
	slices.Reverse(steps)
	return steps
}

func (c *Checker) disturbance(e *spw.Event) string {
	switch e.Kind {
	case spw.LinkErrorDetected:
		return fmt.Sprintf("detects %s error, and restarts its link to %s", indefinite(e.LinkError().String()), c.name(c.farDevice(e)))
	case spw.LinkStateEntered:
		return fmt.Sprintf("has its link to %s back in Run", c.name(c.farDevice(e)))
	case spw.FrameBroken:
		return fmt.Sprintf("throws away part of a code on %s", c.sc.WireName(e.Endpoint()))
	case spw.PortSwitchedOff:
		return fmt.Sprintf("switches off its port to %s", c.name(c.farDevice(e)))
	case spw.RegisterWritten:
		return fmt.Sprintf("has a mask of port %d written by RMAP", e.Port)
	case spw.Reconfigured:
		return "is reconfigured"
	}
	f := &c.sc.Faults[e.Index()]
	what := f.Kind.String()
	switch {
	case f.Kind == model.Babble:
		return fmt.Sprintf("babbles: sends a false %s", babbled[f.Code])
	case f.Kind == model.Reset && f.For == 0 && e.Kind == spw.FaultEnded:
		return "" // it was over at once
	case f.Kind.OnWire():
		what += " on " + c.sc.FaultPlace(f)
	}
	if e.Kind == spw.FaultEnded {
		return "is rid of the " + what
	}
	return "is struck by the " + what
}

var babbled = map[model.SymbolClass]string{
	model.InterruptClass: "interrupt", model.AckClass: "acknowledge", model.TimeCodeClass: "time-code", model.DataClass: "packet",
}

func indefinite(noun string) string {
	if strings.ContainsAny(noun[:1], "aeiou") {
		return "an " + noun
	}
	return "a " + noun
}

// hints names the settings that are known to break interrupts.
func (c *Checker) hints() []string {
	hints := c.plan.Warnings()
	const most = 4
	for d, options := range c.options {
		quirk := func(has bool, name, effect string) {
			if has && len(hints) < most {
				hints = append(hints, fmt.Sprintf("%s has the quirk %s: %s", c.name(spw.DeviceID(d)), name, effect))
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
		return []string{fmt.Sprintf("guard_edges: true on its router keeps out the codes that %s has no part in", c.name(o.Source()))}
	case spw.Forged:
		return []string{fmt.Sprintf("parity misses an even number of wrong bits, and may miss the bits lost in a silence shorter than %s", spw.DisconnectTimeout)}
	default:
		return c.hints()
	}
}
