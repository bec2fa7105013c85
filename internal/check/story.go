package check

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/spw"
)

// The most lines in a story, and the most devices named on one way.
const (
	longestStory = 14
	longestWay   = 10
)

const nobody = ^spw.DeviceID(0)

// story tells what hosts did and saw of an identifier, and what faults did.
func (c *Checker) story(w *identifier, from, to spw.Time) []Step {
	return c.storyAt(w, nobody, from, to)
}

// storyAt also tells each change of one device's ISR bit.
func (c *Checker) storyAt(w *identifier, focus spw.DeviceID, from, to spw.Time) []Step {
	steps := c.disturbances(from, to)
	for i := range w.trail.Len() {
		e := w.trail.At(i)
		if e.At >= from && e.At <= to && telling(e, focus) {
			steps = append(steps, Step{e.At, e.Device, c.describe(w, e)})
		}
	}
	slices.SortStableFunc(steps, func(a, b Step) int { return cmp.Compare(a.At, b.At) })
	if extra := len(steps) - longestStory; extra > 0 {
		const head = longestStory / 2
		steps[head].Text += fmt.Sprintf(" (and %d more steps follow)", extra)
		steps = slices.Delete(steps, head+1, head+1+extra)
	}
	return steps
}

// telling reports whether a reader needs the event.
func telling(e *spw.Event, focus spw.DeviceID) bool {
	switch e.Kind {
	case spw.ISRSet, spw.ISRCleared:
		return e.Device == focus && e.Change() != spw.ByTimer || e.Change() == spw.ByReset || e.Change() == spw.ByUpset
	case spw.ISRTimeout:
		return e.Device == focus || e.EndsRaise()
	default:
		return true
	}
}

func (c *Checker) describe(w *identifier, e *spw.Event) string {
	switch e.Kind {
	case spw.InterruptSent:
		return fmt.Sprintf("raises %d", w.ID)
	case spw.InterruptDelivered:
		return fmt.Sprintf("receives %d%s by %s", w.ID, c.stale(w, e), c.way(w, e))
	case spw.AckSent:
		return fmt.Sprintf("acknowledges %d%s", w.ID, c.stale(w, e))
	case spw.AckDelivered:
		return fmt.Sprintf("receives the acknowledge of %d%s by %s", w.ID, c.stale(w, e), c.way(w, e))
	case spw.ISRTimeout:
		return fmt.Sprintf("times out on %d", w.ID)
	case spw.CodeSwallowed:
		return fmt.Sprintf("ignores %s, which comes within isr_change", e.Code)
	case spw.FIFOOverflow:
		return fmt.Sprintf("drops %s, as %s is full", e.Code, c.fifoName(e))
	}
	switch e.Change() {
	case spw.ByReset:
		return fmt.Sprintf("clears ISR bit %d and stops its timer", w.ID)
	case spw.ByUpset:
		return fmt.Sprintf("has ISR bit %d flipped", w.ID)
	default:
		return c.relayStep(w, e).Text
	}
}

func (c *Checker) relayStep(w *identifier, e *spw.Event) Step {
	verb := "sets its bit for"
	if e.Kind == spw.ISRCleared {
		verb = "clears its bit for"
	}
	text := fmt.Sprintf("%s %s%s by %s", verb, e.Code, c.provenance(e.Origin), c.way(w, e))
	if e.Outputs() != 0 {
		text += ", and floods it"
	}
	return Step{e.At, e.Device, text}
}

// stale says what a code comes from, if not from the latest raise before it.
func (c *Checker) stale(w *identifier, e *spw.Event) string {
	for i := range w.raises.Len() {
		if r := *w.raises.At(i); e.Origin.Cause == spw.Genuine && r.origin.At > e.Origin.At && r.origin.At <= e.At {
			return fmt.Sprintf(" (from the raise at %.2f us)", e.Origin.At.Microseconds())
		}
	}
	return c.provenance(e.Origin)
}

func (c *Checker) provenance(o spw.Origin) string {
	switch o.Cause {
	case spw.Babbled:
		return fmt.Sprintf(" (babbled by %s)", c.name(o.Source))
	case spw.Forged:
		return fmt.Sprintf(" (made by damaged bits at %s)", c.name(o.Source))
	case spw.Expired:
		return fmt.Sprintf(" (sent by %s on its timeout)", c.name(o.Source))
	default:
		return ""
	}
}

// way names the devices that a code passed to reach an event, as far back as
// the trail goes.
func (c *Checker) way(w *identifier, e *spw.Event) string {
	names := []string{c.name(e.Device)}
	for hop := e; hop != nil && hop.Port != 0; {
		if len(names) == longestWay {
			names = append(names, "...", c.name(e.Origin.By))
			break
		}
		a, _ := c.sc.Attachment(hop.Endpoint())
		names = append(names, c.name(a.Peer.Device))
		hop = w.relayBefore(hop, a.Peer.Device)
	}
	slices.Reverse(names)
	return strings.Join(names, " > ")
}

// relayBefore finds where a router took in the code that it passed to hop.
func (w *identifier) relayBefore(hop *spw.Event, router spw.DeviceID) *spw.Event {
	for i := w.trail.Len() - 1; i >= 0 && hop.Origin.Hops > 0; i-- {
		e := w.trail.At(i)
		relay := e.Kind == spw.ISRSet || e.Kind == spw.ISRCleared
		if relay && e.Device == router && e.Code == hop.Code && e.Origin.SameWave(hop.Origin) && e.Origin.Hops == hop.Origin.Hops-1 {
			return e
		}
	}
	return nil
}
