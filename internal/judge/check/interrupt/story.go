package interrupt

import (
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/spw"
)

// longestStory is the most lines in a story.
const longestStory = 14

const nobody = ^spw.DeviceID(0)

// story tells what hosts did and saw of an identifier, and what faults did.
func (w *identifier) story(from, to spw.Time) []violation.Step {
	return w.storyAt(nobody, from, to)
}

// storyAt also tells each change of one device's ISR bit.
func (w *identifier) storyAt(focus spw.DeviceID, from, to spw.Time) []violation.Step {
	from = w.raiseBefore(from)
	steps := w.net.Disturbances(from, to)
	for i := range w.trail.Len() {
		e := w.trail.At(i)
		if e.At >= from && e.At <= to && telling(e, focus) {
			steps = append(steps, violation.StepOf(e, w.describe(i)))
		}
	}
	violation.Sort(steps)
	if extra := len(steps) - longestStory; extra > 0 {
		const head = longestStory / 2
		steps[head].Text += fmt.Sprintf(" (and %d more steps follow)", extra)
		steps = slices.Delete(steps, head+1, head+1+extra)
	}
	return steps
}

// raiseBefore is where a story from some time on had best begin: with the raise
// that was still open then, if there was one.
func (w *identifier) raiseBefore(t spw.Time) spw.Time {
	for i := w.trail.Len() - 1; i >= 0; i-- {
		switch e := w.trail.At(i); {
		case e.At > t:
		case e.Kind == spw.InterruptSent:
			return e.At
		case e.Kind == spw.AckDelivered, e.Kind == spw.ISRTimeout && e.EndsRaise():
			return t
		}
	}
	return t
}

// telling reports whether a reader needs the event.
func telling(e *spw.Event, focus spw.DeviceID) bool {
	switch e.Kind {
	case spw.ISRSet, spw.ISRCleared, spw.CodeRelayed:
		return e.Device == focus && e.Change() != spw.ByTimer || e.Change() == spw.ByReset || e.Change() == spw.ByUpset
	case spw.ISRTimeout:
		return e.Device == focus || e.EndsRaise()
	default:
		return true
	}
}

func (w *identifier) describe(place int) string {
	e := w.trail.At(place)
	switch e.Kind {
	case spw.InterruptSent:
		return fmt.Sprintf("raises %d", w.ID)
	case spw.InterruptDelivered:
		return fmt.Sprintf("receives %d%s%s by %s", w.ID, w.again(place), w.stale(e), w.way(place))
	case spw.AckSent:
		return fmt.Sprintf("acknowledges %d%s", w.ID, w.stale(e))
	case spw.AckDelivered:
		return fmt.Sprintf("receives the acknowledge of %d%s by %s", w.ID, w.stale(e), w.way(place))
	case spw.CodeRelayed:
		return fmt.Sprintf("gets %s%s%s by %s, and passes it on", e.Code, w.again(place), w.stale(e), w.way(place))
	case spw.ISRTimeout:
		if w.hearsAll(e.Device) {
			return fmt.Sprintf("gives up waiting for the acknowledge of %d", w.ID)
		}
		return fmt.Sprintf("times out on %d, and clears its bit", w.ID)
	case spw.CodeSwallowed:
		return fmt.Sprintf("ignores %s, which comes within isr_change", e.Code)
	case spw.FIFOOverflow:
		return fmt.Sprintf("drops %s, as %s is full", e.Code, fifoName(w.net, e))
	}
	switch e.Change() {
	case spw.ByReset:
		return fmt.Sprintf("clears ISR bit %d and stops its timer", w.ID)
	case spw.ByUpset:
		return fmt.Sprintf("has ISR bit %d flipped", w.ID)
	default:
		return w.relay(place)
	}
}

func (w *identifier) relay(place int) string {
	e, verb := w.trail.At(place), "sets"
	if e.Kind == spw.ISRCleared {
		verb = "clears"
	}
	if e.Port == 0 {
		return fmt.Sprintf("%s its bit as it sends %s", verb, e.Code)
	}
	text := fmt.Sprintf("gets %s%s%s by %s; %s its bit", e.Code, w.again(place), w.stale(e), w.way(place), verb)
	if e.Outputs() != 0 {
		text += " and floods it"
	}
	return text
}

func (w *identifier) again(place int) string {
	if w.earlier(place) >= 0 {
		return " again"
	}
	return ""
}

// stale says what a code comes from, if not from the latest raise before it.
func (w *identifier) stale(e *spw.Event) string {
	for i := range w.raises.Len() {
		if r := *w.raises.At(i); e.Origin.Cause() == spw.Genuine && r.origin.At > e.Origin.At && r.origin.At <= e.At {
			return fmt.Sprintf(" (from the raise at %.2f us)", e.Origin.At.Microseconds())
		}
	}
	return w.net.Provenance(e.Origin)
}
