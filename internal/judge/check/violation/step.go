package violation

import (
	"cmp"
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

// Step is one line of a story.
type Step struct {
	At     spw.Time
	Device spw.DeviceID
	Text   string
	// Kind, Port and Code are those of the event that the step tells of. Kind is
	// 0 for a remark, which tells of none.
	Kind spw.EventKind
	Port spw.PortNumber
	Code spw.Code
}

// StepOf tells of an event.
func StepOf(e *spw.Event, text string) Step {
	return Step{At: e.At, Device: e.Device, Text: text, Kind: e.Kind, Port: e.Port, Code: e.Code}
}

// Remark tells of something that no event shows, such as a wait that never ended.
func Remark(at spw.Time, d spw.DeviceID, text string) Step {
	return Step{At: at, Device: d, Text: text}
}

// Tells reports whether the step is of this event.
func (s Step) Tells(e *spw.Event) bool {
	return s.Kind == e.Kind && s.At == e.At && s.Device == e.Device && s.Port == e.Port && s.Code == e.Code
}

// Sort puts steps in order of time, and leaves those of one instant as they are.
func Sort(steps []Step) {
	slices.SortStableFunc(steps, func(a, b Step) int { return cmp.Compare(a.At, b.At) })
}
